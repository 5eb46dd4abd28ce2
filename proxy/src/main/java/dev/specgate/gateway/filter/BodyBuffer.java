package dev.specgate.gateway.filter;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.CompositeByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayDeque;
import java.util.Iterator;

/**
 * Bytes of a body that are kept in pooled blocks and charged to the budget. A piece is copied unless it fills the buffer
 * that it was read into, because a slice of one byte would pin all of that.
 * Blocks grow with what has arrived, not with what was promised.
 */
final class BodyBuffer {
    private static final int SMALLEST_BLOCK = 1024;
    private static final int LARGEST_BLOCK = 256 * 1024;

    /** From this size a piece gets no room to spare after it, so that the next one can be kept whole. */
    private static final int LARGE_PIECE = 32 * 1024;

    private final ByteBufAllocator allocator;
    private final MemoryBudget.Lease lease;
    private final long largestSmall;
    private final long declaredLength;
    private final long limit;
    private final ArrayDeque<ByteBuf> blocks = new ArrayDeque<>(2);
    private long size;

    /**
     * Starts an empty one.
     *
     * @param declaredLength of all that it will hold at once, or -1
     * @param limit the most that it may come to hold, or 0 if it will never wait for memory
     */
    BodyBuffer(ByteBufAllocator allocator, ExchangeTasks tasks, long declaredLength, long limit) {
        this.allocator = allocator;
        this.lease = tasks.newLease(limit > 0);
        this.largestSmall = tasks.budget().largestSmallBody();
        this.declaredLength = declaredLength;
        this.limit = limit;
    }

    MemoryBudget.Lease lease() {
        return lease;
    }

    boolean canEverFit() {
        return declaredLength <= lease.headroom();
    }

    /** Whether a body of the declared length could begin now. It charges nothing. */
    boolean hasRoom() {
        return declaredLength <= largestSmall || lease.tryTake(demand(0, 0, false));
    }

    long size() {
        return size;
    }

    /** Keeps the piece's bytes, and leaves the piece to the caller. False, with none kept, if the budget has no room. */
    boolean add(ByteBuf piece, boolean last) {
        int length = piece.readableBytes();
        ByteBuf tail = blocks.peekLast();
        int fitting = tail == null ? 0 : Math.min(length, tail.writableBytes());
        int left = length - fitting;
        // The common small body comes in one piece, and will not wait for more.
        boolean uncopied = (last && tail == null) || (left >= LARGE_PIECE && fillsItsBuffer(piece, left));
        int capacity = last || left == 0 || length >= LARGE_PIECE ? left : nextCapacity(left, size + length);
        if (left > 0 && !lease.tryTake(demand(capacity, size + length, last))) {
            return false;
        }
        if (tail != null) {
            tail.writeBytes(piece, piece.readerIndex(), fitting);
        }
        if (left > 0) {
            blocks.add(
                    uncopied
                            ? piece.slice(piece.readerIndex() + fitting, left).retain()
                            : allocator
                                    .ioBuffer(capacity, capacity)
                                    .writeBytes(piece, piece.readerIndex() + fitting, left));
        }
        size += length;
        return true;
    }

    private static boolean fillsItsBuffer(ByteBuf piece, int bytes) {
        ByteBuf whole = piece;
        while (whole.unwrap() != null) {
            whole = whole.unwrap();
        }
        return whole.isContiguous() && whole.isDirect() && bytes >= whole.capacity() - whole.capacity() / 8;
    }

    /** A view of the first {@code count} bytes, which the caller must release. */
    ByteBuf view(long count) {
        ByteBuf first = blocks.peekFirst();
        if (first == null || count <= first.readableBytes()) {
            return first == null
                    ? Unpooled.EMPTY_BUFFER
                    : first.slice(first.readerIndex(), (int) count).retain();
        }
        CompositeByteBuf joined = allocator.compositeDirectBuffer(Integer.MAX_VALUE);
        long left = count;
        for (Iterator<ByteBuf> next = blocks.iterator(); left > 0; ) {
            ByteBuf block = next.next();
            int length = (int) Math.min(left, block.readableBytes());
            joined.addComponent(true, block.retainedSlice(block.readerIndex(), length));
            left -= length;
        }
        return joined;
    }

    /** Like {@link #view}, but the bytes are held no longer. */
    ByteBuf take(long count) {
        ByteBuf taken = view(count);
        size -= count;
        for (long left = count; left > 0; ) {
            ByteBuf block = blocks.getFirst();
            int length = (int) Math.min(left, block.readableBytes());
            left -= length;
            if (!block.skipBytes(length).isReadable()) {
                lease.release(block.capacity());
                blocks.removeFirst().release();
            }
        }
        return taken;
    }

    void release() {
        for (ByteBuf block = blocks.poll(); block != null; block = blocks.poll()) {
            block.release();
        }
        size = 0;
        lease.releaseAll();
    }

    private MemoryBudget.Demand demand(int capacity, long newSize, boolean last) {
        long rest = last || limit == 0 ? 0 : Math.max(0, expectedLength(newSize) - lease.held() - capacity);
        return new MemoryBudget.Demand(
                capacity, rest, declaredLength >= 0, Math.max(declaredLength, newSize) <= largestSmall, !last, false);
    }

    /** A body of no declared length counts as small for as long as it is. */
    private long expectedLength(long newSize) {
        if (declaredLength >= 0) {
            return declaredLength;
        }
        return newSize <= largestSmall ? largestSmall : limit == 0 ? Long.MAX_VALUE : limit;
    }

    private int nextCapacity(int needed, long newSize) {
        long ample = Math.min(LARGEST_BLOCK, Math.max(SMALLEST_BLOCK, 4 * newSize));
        // Room to spare must not be what keeps a body from ever fitting.
        ample = declaredLength < 0 ? Math.min(ample, lease.headroom() / 8) : ample;
        return (int) Math.max(needed, Math.min(ample, expectedLength(newSize) - newSize + needed));
    }
}
