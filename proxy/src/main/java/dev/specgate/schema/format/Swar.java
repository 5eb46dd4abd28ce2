package dev.specgate.schema.format;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Reads bytes eight at a time. An array needs {@link #SLACK} bytes after the last one that counts. */
public final class Swar {
    public static final int SLACK = 3 * Long.BYTES;

    /** Times a byte, a word with that byte in each place. */
    public static final long EACH = 0x0101010101010101L;

    public static final long HIGH_BITS = EACH << 7;

    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;
    /** Unknown to senders, so that they cannot crowd a hash table. */
    private static final long SEED = new SplittableRandom().nextLong() | 1;

    private Swar() {}

    public static long at(byte[] bytes, int index) {
        return (long) LONGS.get(bytes, index);
    }

    /** Keeps the first {@code count} bytes of a word. */
    public static long mask(int count) {
        return count >= Long.BYTES ? -1 : (1L << (Math.max(count, 0) * Byte.SIZE)) - 1;
    }

    public static byte[] withSlack(byte[] bytes) {
        return Arrays.copyOf(bytes, bytes.length + SLACK);
    }

    /** The place in its word, from 0 to 7, of the first byte that is not zero; 8 if there is none. */
    public static int firstSet(long word) {
        return Long.numberOfTrailingZeros(word) >>> 3;
    }

    /** Finds the first quote, backslash, control character or byte beyond ASCII. There must be one. */
    public static int endOfPlainText(byte[] bytes, int from) {
        for (int index = from; ; index += Long.BYTES) {
            long word = at(bytes, index);
            long special = (needsEscape(word) | word) & HIGH_BITS;
            if (special != 0) {
                return index + firstSet(special);
            }
        }
    }

    /** Among the ASCII bytes, the first with its high bit set is the first quote, backslash or control character. */
    public static long needsEscape(long word) {
        // Flipping bit 1 moves the quote next to the control characters, so that one subtraction finds both.
        return ((word ^ (0x02 * EACH)) - 0x21 * EACH) | ((word ^ ('\\' * EACH)) - EACH);
    }

    /** How many digits the word starts with. */
    public static int leadingDigits(long word) {
        return firstSet(nonDigits(word));
    }

    /** Sets the high bit of each byte that is no digit. One beyond ASCII spoils the results after its own. */
    public static long nonDigits(long word) {
        long values = word ^ ('0' * EACH);
        return ((values + (0x7F - 9) * EACH) | values) & HIGH_BITS;
    }

    /** The number that the first one to eight bytes of the word spell. They must be digits. */
    public static long number(long word, int digits) {
        long singles = (word & (0x0F * EACH)) << (Long.SIZE - digits * Byte.SIZE);
        long pairs = (singles * 10 + (singles >>> 8)) & 0x00FF00FF00FF00FFL;
        long fours = (pairs * 100 + (pairs >>> 16)) & 0x0000FFFF0000FFFFL;
        return (fours * 10_000 + (fours >>> 32)) & 0xFFFFFFFFL;
    }

    /** Sets the high bit of each byte in the range. A byte beyond ASCII spoils its own result and the next. */
    static long between(long word, char first, char last) {
        return (word + (0x80 - first) * EACH) ^ (word + (0x7F - last) * EACH);
    }

    public static long hash(byte[] bytes, int from, int to) {
        long hash = SEED * (to - from + 1);
        int index = from;
        for (; to - index > Long.BYTES; index += Long.BYTES) {
            hash = mix(hash ^ at(bytes, index));
        }
        return mix(hash ^ (at(bytes, index) & mask(to - index)));
    }

    public static long scramble(long value) {
        return mix(value ^ SEED);
    }

    public static long mix(long value) {
        return Math.multiplyHigh(value, MULTIPLIER) ^ (value * MULTIPLIER);
    }
}
