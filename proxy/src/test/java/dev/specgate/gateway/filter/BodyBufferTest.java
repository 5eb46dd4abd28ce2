package dev.specgate.gateway.filter;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BodyBufferTest {
    private static final ByteBufAllocator ALLOCATOR = new UnpooledByteBufAllocator(true, true);
    private static final int READ = 64 << 10;

    @Test
    void aPieceThatFillsItsBufferIsKeptUncopiedAndAnyOtherLetsItsBufferGo() {
        BodyBuffer body = newBuffer(-1);
        ByteBuf full = ALLOCATOR.directBuffer(READ).writeZero(READ);
        ByteBuf half = ALLOCATOR.directBuffer(READ).writeZero(READ);

        body.add(full.slice(100, READ - 100), false);
        body.add(half.slice(0, READ / 2), false);

        assertThat(full.release()).isFalse();
        assertThat(half.release()).isTrue();
        body.release();
        assertThat(full.refCnt()).isZero();
    }

    @Test
    void piecesOfAnySizesComeBackInOrderAndCostNoMoreThanTheDeclaredLength() {
        Random random = new Random(1);
        for (int round = 0; round < 50; round++) {
            byte[] sent = new byte[random.nextInt(1, 10 * READ)];
            random.nextBytes(sent);
            BodyBuffer body = newBuffer(sent.length);
            List<ByteBuf> reads = new ArrayList<>();
            for (int at = 0, size; at < sent.length; at += size) {
                size = Math.min(
                        sent.length - at, random.nextBoolean() ? READ : random.nextInt(1, READ >> random.nextInt(8)));
                ByteBuf read = ALLOCATOR.directBuffer(READ).writeBytes(sent, at, size);
                reads.add(read);
                assertThat(body.add(read, at + size == sent.length)).isTrue();
                read.release();
            }
            assertThat(body.lease().held()).isEqualTo(sent.length);

            ByteBuf whole = body.take(sent.length);
            assertThat(ByteBufUtil.getBytes(whole)).isEqualTo(sent);
            whole.release();
            assertThat(body.lease().held()).isZero();
            assertThat(reads).allMatch(read -> read.refCnt() == 0);
        }
    }

    private static BodyBuffer newBuffer(long declaredLength) {
        Workers none = (client, steps, job, skip) -> job.run();
        ExchangeTasks tasks =
                new ExchangeTasks("id", new InetSocketAddress(0), Runnable::run, none, new MemoryBudget(64 << 20));
        return new BodyBuffer(ALLOCATOR, tasks, declaredLength, 10 << 20);
    }
}
