package dev.specgate.schema.format;

/**
 * The commonest formats, read eight bytes at a time. They hold nothing that JSON escapes and show where they end, so one
 * pass checks both a string and its format.
 */
public enum ScannedFormat implements StringFormat {
    /** RFC 4122, of any version. */
    UUID,
    DATE,
    TIME,
    DATE_TIME,
    /** With or without an offset, as is the next. */
    LOOSE_TIME,
    LOOSE_DATE_TIME;

    public static final int NONE = -1;

    private static final int UUID_LENGTH = 36;
    private static final long FOUR_BYTES = 0xFFFFFFFFL;

    @Override
    public boolean matches(byte[] utf8, int from, int to) {
        return end(utf8, from, to) == to;
    }

    /** The index after the value that starts at {@code from} and stays within the limit, or {@link #NONE}. */
    public int end(byte[] text, int from, int limit) {
        if (this == UUID) {
            return endOfUuid(text, from, limit);
        } else if (this == TIME || this == LOOSE_TIME) {
            return Timestamps.endOfTime(text, from, limit, this == LOOSE_TIME);
        }
        int end = Timestamps.endOfDate(text, from, limit);
        if (this == DATE || end == NONE) {
            return end;
        }
        return end < limit && (text[end] | 0x20) == 't'
                ? Timestamps.endOfTime(text, end + 1, limit, this == LOOSE_DATE_TIME)
                : NONE;
    }

    /** As {@link #end} for {@link #UUID}, and small enough to be inlined. */
    public static int endOfUuid(byte[] text, int from, int limit) {
        return limit - from >= UUID_LENGTH && isUuid(text, from) ? from + UUID_LENGTH : NONE;
    }

    private static boolean isUuid(byte[] text, int at) {
        long first = Swar.at(text, at);
        long second = (Swar.at(text, at + 9) & FOUR_BYTES) | (Swar.at(text, at + 14) << Integer.SIZE);
        long third = (Swar.at(text, at + 19) & FOUR_BYTES) | (Swar.at(text, at + 24) << Integer.SIZE);
        long last = Swar.at(text, at + 28);
        return (hex(first) & hex(second) & hex(third) & hex(last) & Swar.HIGH_BITS) == Swar.HIGH_BITS
                && text[at + 8] == '-'
                && text[at + 13] == '-'
                && text[at + 18] == '-'
                && text[at + 23] == '-';
    }

    private static long hex(long word) {
        return (Swar.between(word, '0', '9') | Swar.between(word | (0x20 * Swar.EACH), 'a', 'f')) & ~word;
    }
}
