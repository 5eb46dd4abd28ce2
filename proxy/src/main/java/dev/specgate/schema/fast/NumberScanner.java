package dev.specgate.schema.fast;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.specgate.schema.fast.json.FastPathBailout;
import dev.specgate.schema.format.Swar;
import dev.specgate.schema.plan.NumberRange;
import java.math.BigDecimal;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a number, and judges it exactly by the cheapest means that can: its whole part, its digits as a long, a double
 * that is clear of the bounds, and last a {@link BigDecimal}.
 */
final class NumberScanner {
    private static final int MAX_DIGITS = 18;
    private static final int MAX_EXPONENT_DIGITS = 3;

    /** Well within a double's range, so that an estimate neither overflows nor loses digits. */
    private static final int MAX_POWER = 200;

    private static final double[] POWERS_OF_TEN = IntStream.rangeClosed(-MAX_POWER, MAX_POWER)
            .mapToDouble(power -> Math.pow(10, power))
            .toArray();

    /** Far more than the relative error of an estimate and a bound together. */
    private static final double CLEARANCE = 1e-12;

    /** The range for numbers with a given count of digits after the point, as longs: 0.5 to 2 is 50 to 200 for two. */
    private record Scaled(long min, long max, long step) {}

    private final NumberRange range;
    private final @Nullable Set<BigDecimal> allowed;
    private final boolean free;
    private final boolean onlyBounds;
    private final Scaled integers;

    /** An estimate strictly between these is of a number within the bounds. */
    private final double clearMin;

    private final double clearMax;

    /** By the number of digits after the point; each is made at first use. */
    private final @Nullable Scaled[] scaled = new Scaled[MAX_DIGITS];

    NumberScanner(NumberRange range, @Nullable Set<BigDecimal> allowed) {
        this.range = range;
        this.allowed = allowed;
        onlyBounds = range.step() == null && allowed == null;
        free = onlyBounds && range.bounds().isEmpty();
        integers = scaled(0);
        clearMin = inside(1).reduce(-Double.MAX_VALUE, Math::max);
        clearMax = inside(-1).reduce(Double.MAX_VALUE, Math::min);
    }

    Shortcut shortcut(CompiledSchema.Scanners scanners) {
        if (onlyBounds) {
            return new DecimalShortcut(scanners, integers.min, integers.max);
        }
        return allowed == null && range.step() != null && range.step().compareTo(BigDecimal.ONE) == 0
                ? Shortcut.toInteger(scanners, integers.min, integers.max)
                : new Shortcut(scanners);
    }

    private DoubleStream inside(int side) {
        return range.bounds().stream()
                .filter(bound -> bound.side() == side)
                .mapToDouble(bound -> bound.limit().doubleValue())
                .map(limit -> limit + side * CLEARANCE * Math.abs(limit));
    }

    /** Signs and lengths vary at random in real data, so they are worked out without branches. */
    int check(ScanState scan, int start) {
        byte[] bytes = scan.bytes;
        // All ones after a minus, which alone of a number's first bytes comes before the point.
        int sign = (bytes[start] - '.') >> 31;
        int first = start - sign;
        long word = Swar.at(bytes, first);
        int length = Swar.leadingDigits(word);
        int point = first + length;
        long whole = Swar.number(word, length);
        if (length == Long.BYTES) {
            point = endOfDigits(bytes, point);
            length = point - first;
            whole = append(whole, bytes, first + Long.BYTES, point);
        }
        int end = bytes[point] == '.' ? endOfDigits(bytes, point + 1) : point;
        scan.boundNumber(end - start);
        if (length == 0 || (bytes[first] == '0' && length > 1) || end == point + 1) {
            return scan.no(end);
        } else if ((bytes[end] | 0x20) == 'e' || length > MAX_DIGITS) {
            return checkLong(scan, start, point, end);
        } else if (end == point) {
            return takes(integers, (whole ^ sign) - sign, 0) ? end : scan.no(end);
        }
        // The number lies between this integer and the next.
        long below = whole ^ sign;
        if (onlyBounds && below >= integers.min && below < integers.max) {
            return end;
        }
        int scale = end - point - 1;
        if (length + scale > MAX_DIGITS) {
            return checkLong(scan, start, point, end);
        }
        return takes(scaled(scale), (append(whole, bytes, point + 1, end) ^ sign) - sign, scale) ? end : scan.no(end);
    }

    private boolean takes(Scaled within, long digits, int scale) {
        return digits >= within.min
                && digits <= within.max
                && (within.step == 1 || digits % within.step == 0)
                && (allowed == null || allowed.contains(BigDecimal.valueOf(digits, scale)));
    }

    private Scaled scaled(int scale) {
        Scaled known = scaled[scale];
        if (known == null) {
            BigDecimal unit = BigDecimal.ONE.movePointLeft(scale);
            known = new Scaled(
                    toLong(range.lowest(unit), scale, Long.MIN_VALUE),
                    toLong(range.highest(unit), scale, Long.MAX_VALUE),
                    toLong(range.stepAmong(unit), scale, 1));
            scaled[scale] = known;
        }
        return known;
    }

    private static long toLong(@Nullable BigDecimal number, int scale, long absent) {
        BigDecimal most = BigDecimal.valueOf(Long.MAX_VALUE);
        return number == null
                ? absent
                : number.movePointRight(scale).min(most).max(most.negate()).longValue();
    }

    private int checkLong(ScanState scan, int start, int point, int afterFraction) {
        byte[] bytes = scan.bytes;
        int end = afterFraction;
        int exponent = 0;
        if ((bytes[end] | 0x20) == 'e') {
            int first = end + (bytes[end + 1] == '+' || bytes[end + 1] == '-' ? 2 : 1);
            end = endOfDigits(bytes, first);
            if (end == first || end - first > MAX_EXPONENT_DIGITS) {
                throw new FastPathBailout();
            }
            scan.boundNumber(end - start);
            exponent = (bytes[first - 1] == '-' ? -1 : 1) * (int) append(0, bytes, first, end);
        }
        if (free || (onlyBounds && isClearlyWithin(bytes, start, point, afterFraction, exponent))) {
            return end;
        }
        BigDecimal value = new BigDecimal(new String(bytes, start, end - start, ISO_8859_1));
        scan.charge((range.step() == null ? 1 : 2) * NumberRange.digits(value));
        return range.takes(value) && (allowed == null || allowed.contains(value)) ? end : scan.no(end);
    }

    /** Estimates the number from its first 17 significant digits. */
    private boolean isClearlyWithin(byte[] bytes, int start, int point, int end, int exponent) {
        boolean negative = bytes[start] == '-';
        long digits = 0;
        int at = negative ? start + 1 : start;
        for (; at < end && digits < 10_000_000_000_000_000L; at++) {
            digits = at == point ? digits : 10 * digits + (bytes[at] - '0');
        }
        int power = exponent + point - at + (at > point ? 1 : 0);
        double estimate = Math.abs(power) > MAX_POWER
                ? Double.NaN
                : (negative ? -digits : digits) * POWERS_OF_TEN[MAX_POWER + power];
        return estimate > clearMin && estimate < clearMax;
    }

    static int endOfDigits(byte[] bytes, int from) {
        for (int at = from; ; at += Long.BYTES) {
            int count = Swar.leadingDigits(Swar.at(bytes, at));
            if (count < Long.BYTES) {
                return at + count;
            }
        }
    }

    private static long append(long before, byte[] bytes, int from, int to) {
        long digits = before;
        for (int at = from; at < to; at++) {
            digits = 10 * digits + (bytes[at] - '0');
        }
        return digits;
    }
}
