package dev.specgate.transport;

import dev.specgate.gateway.filter.MemoryBudget;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.DefaultMaxMessagesRecvByteBufAllocator;
import io.netty.util.internal.PlatformDependent;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * How much to read from a socket at once: a little more than it last had. A body that is read whole is checked and sent
 * on from that one buffer, with no copy.
 */
final class ReadSizes extends DefaultMaxMessagesRecvByteBufAllocator {
    static final int LARGEST = 256 * 1024;

    /** A connection that has to wait keeps what it last read, outside any budget. */
    static final int LARGEST_WHEN_MEMORY_IS_SHORT = 64 * 1024;

    private static final int SMALLEST = 2048;
    private static final int GROWTH = 16;
    private static final int READS_IN_A_TURN = 8;
    private static final long LOOK_EVERY = TimeUnit.MILLISECONDS.toNanos(1);

    private final MemoryBudget budget;
    private final LongSupplier usedMemory;
    private final long ampleBelow;
    private volatile long lookedNanos = System.nanoTime() - LOOK_EVERY;
    private volatile boolean ample;

    ReadSizes(MemoryBudget budget) {
        this(budget, PooledByteBufAllocator.DEFAULT.metric()::usedDirectMemory, PlatformDependent.maxDirectMemory());
    }

    ReadSizes(MemoryBudget budget, LongSupplier usedMemory, long maxMemory) {
        super(READS_IN_A_TURN);
        this.budget = budget;
        this.usedMemory = usedMemory;
        this.ampleBelow = maxMemory / 4;
    }

    /** Asking takes every arena's lock, so the answer stands for a moment. */
    private boolean isMemoryAmple() {
        long now = System.nanoTime();
        if (now - lookedNanos >= LOOK_EVERY) {
            lookedNanos = now;
            ample = usedMemory.getAsLong() < ampleBelow;
        }
        return ample && budget.waiting() == 0 && budget.used() < budget.size() / 2;
    }

    @Override
    public ExtendedHandle newHandle() {
        return new MaxMessageHandle() {
            private int size = SMALLEST;

            @Override
            public int guess() {
                return size <= LARGEST_WHEN_MEMORY_IS_SHORT || isMemoryAmple() ? size : LARGEST_WHEN_MEMORY_IS_SHORT;
            }

            @Override
            public void lastBytesRead(int bytes) {
                super.lastBytesRead(bytes);
                if (bytes == attemptedBytesRead()) {
                    size = Math.min(LARGEST, GROWTH * size);
                }
            }

            /** It shrinks by halves, since the sizes of a connection's messages vary. */
            @Override
            public void readComplete() {
                int fitting = 2 * Integer.highestOneBit(Math.min(totalBytesRead(), LARGEST / 2));
                size = Math.max(fitting, Math.max(SMALLEST, size / 2));
            }
        };
    }
}
