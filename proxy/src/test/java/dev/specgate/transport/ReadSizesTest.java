package dev.specgate.transport;

import static org.assertj.core.api.Assertions.assertThat;

import dev.specgate.gateway.filter.MemoryBudget;
import io.netty.channel.RecvByteBufAllocator.ExtendedHandle;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReadSizesTest {
    private static final long MEMORY = 100_000_000;

    private final MemoryBudget budget = new MemoryBudget(MEMORY / 10);
    private final ExtendedHandle ample = new ReadSizes(budget, () -> 0, MEMORY).newHandle();

    @Test
    void aMessageAsLargeAsTheLastIsReadAtOnce() {
        for (int size : new int[] {300, 2048, 5000, 65_536, 100_000, 250_000}) {
            read(ample, size);

            assertThat(read(ample, size)).containsExactly(size);
        }
    }

    @Test
    void noReadIsLargerThanAPieceOfABody() {
        read(ample, 1_000_000);

        assertThat(read(ample, 1_000_000)).allMatch(size -> size <= ReadSizes.LARGEST);
    }

    @Test
    void aConnectionGoesBackToSmallBuffersAfterALargeBody() {
        int first = ample.guess();
        read(ample, 1_000_000);

        for (int i = 0; i < 7; i++) {
            read(ample, 300);
        }

        assertThat(ample.guess()).isEqualTo(first);
    }

    @Test
    void readsStaySmallWhileMemoryIsShort() {
        ExtendedHandle scarce = new ReadSizes(budget, () -> MEMORY / 2, MEMORY).newHandle();
        read(scarce, 200_000);

        assertThat(read(scarce, 200_000)).allMatch(size -> size <= ReadSizes.LARGEST_WHEN_MEMORY_IS_SHORT);
    }

    @Test
    void readsStaySmallWhileTheBudgetForBodiesRunsLow() {
        read(ample, 200_000);

        assertThat(budget.newLease().tryReserve(budget.size() / 2)).isTrue();

        assertThat(read(ample, 200_000)).allMatch(size -> size <= ReadSizes.LARGEST_WHEN_MEMORY_IS_SHORT);
    }

    /** The sizes of the reads that empty a socket which holds so many bytes. */
    private static List<Integer> read(ExtendedHandle handle, int waiting) {
        List<Integer> reads = new ArrayList<>();
        handle.reset(new EmbeddedChannel().config());
        for (int left = waiting; left > 0; left -= handle.lastBytesRead()) {
            handle.attemptedBytesRead(handle.guess());
            handle.lastBytesRead(Math.min(left, handle.attemptedBytesRead()));
            reads.add(handle.lastBytesRead());
        }
        handle.readComplete();
        return reads;
    }
}
