package dev.specgate.schema.format;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.time.Year;

/** Finds the ends of the dates and times of RFC 3339. Each method gives {@link ScannedFormat#NONE} for anything else. */
final class Timestamps {
    private static final int MINUTES_A_DAY = 24 * 60;
    private static final int LEAP_SECOND = 60;
    private static final int[] MOST_DAYS = {0, 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};

    private static final Layout YEAR_AND_MONTH = Layout.of("9999-19-");
    private static final Layout MONTH_AND_DAY = Layout.of("99-19-39");
    private static final Layout CLOCK = Layout.of("29:59:69");

    /** Eight bytes of digits and separators, all compared at once. */
    private record Layout(long least, long headroom) {
        /** Takes the separators, and the greatest digit of each other place. */
        static Layout of(String greatest) {
            long least = Swar.at(greatest.replaceAll("\\d", "0").getBytes(US_ASCII), 0);
            return new Layout(least, 0x7F * Swar.EACH - (Swar.at(greatest.getBytes(US_ASCII), 0) ^ least));
        }

        /** Each byte of the result is the two-digit number that starts there. It is negative if the text differs. */
        long read(byte[] text, int at) {
            long digits = Swar.at(text, at) ^ least;
            return (((digits + headroom) | digits) & Swar.HIGH_BITS) == 0 ? digits * 10 + (digits >>> Byte.SIZE) : -1;
        }
    }

    private Timestamps() {}

    static int endOfDate(byte[] text, int from, int limit) {
        int end = from + "0000-00-00".length();
        if (end > limit) {
            return ScannedFormat.NONE;
        }
        long year = YEAR_AND_MONTH.read(text, from);
        long rest = MONTH_AND_DAY.read(text, from + 2);
        int month = place(rest, 3);
        int day = place(rest, 6);
        boolean valid = (year | rest) >= 0
                && month < MOST_DAYS.length
                && day >= 1
                && day <= MOST_DAYS[month]
                && (day != 29 || month != 2 || Year.isLeap(100L * place(year, 0) + place(year, 2)));
        return valid ? end : ScannedFormat.NONE;
    }

    /** @param loose whether the offset may be left out */
    static int endOfTime(byte[] text, int from, int limit, boolean loose) {
        long clock = limit - from < Long.BYTES ? -1 : CLOCK.read(text, from);
        if (clock < 0 || place(clock, 0) > 23 || place(clock, 6) > LEAP_SECOND) {
            return ScannedFormat.NONE;
        }
        int end = afterFraction(text, from + Long.BYTES, limit);
        int zone = end < limit ? text[end] : 0;
        int offset = 0;
        if (zone == 'Z' || zone == 'z') {
            end++;
        } else if ((zone == '+' || zone == '-') && limit - end >= "+00:00".length()) {
            int hours = twoDigits(text, end + 1);
            int minutes = twoDigits(text, end + 4);
            if (hours > 23 || minutes > 59 || text[end + 3] != ':') {
                return ScannedFormat.NONE;
            }
            offset = (zone == '-' ? -1 : 1) * (60 * hours + minutes);
            end += "+00:00".length();
        } else if (!loose) {
            return ScannedFormat.NONE;
        }
        // A leap second ends a day of UTC.
        return place(clock, 6) < LEAP_SECOND
                        || Math.floorMod(60 * place(clock, 0) + place(clock, 3) - offset, MINUTES_A_DAY)
                                == MINUTES_A_DAY - 1
                ? end
                : ScannedFormat.NONE;
    }

    private static int afterFraction(byte[] text, int from, int limit) {
        if (from == limit || text[from] != '.') {
            return from;
        }
        int at = from + 1;
        if (limit - at >= Long.BYTES) {
            at += Swar.leadingDigits(Swar.at(text, at));
        }
        while (at < limit && isDigit(text[at])) {
            at++;
        }
        return at > from + 1 ? at : from;
    }

    private static int place(long word, int index) {
        return (int) (word >>> (index * Byte.SIZE)) & 0xFF;
    }

    private static int twoDigits(byte[] text, int at) {
        return isDigit(text[at]) && isDigit(text[at + 1])
                ? 10 * (text[at] - '0') + text[at + 1] - '0'
                : Integer.MAX_VALUE;
    }

    private static boolean isDigit(byte character) {
        return character >= '0' && character <= '9';
    }
}
