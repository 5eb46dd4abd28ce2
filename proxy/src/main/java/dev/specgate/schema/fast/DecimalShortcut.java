package dev.specgate.schema.fast;

import dev.specgate.schema.fast.CompiledSchema.Scanners;
import dev.specgate.schema.format.Swar;

/** Accepts a number with a point and no exponent, where its few digits before the point show that it is within bounds. */
final class DecimalShortcut extends Shortcut {
    private final long min;
    private final long max;

    /** Takes the least and the greatest integer within the bounds. */
    DecimalShortcut(Scanners scanners, long min, long max) {
        super(scanners);
        this.min = min;
        this.max = max;
    }

    /**
     * Signs and lengths vary at random in real data, so they are worked out without branches. The search for the end
     * does not wait for the point's place, since the next value cannot begin before it is over.
     */
    @Override
    int check(ScanState scan, int at, int depth) {
        byte[] bytes = scan.bytes;
        long word = Swar.at(bytes, at);
        // All ones after a minus.
        int sign = ((((int) word & 0xFF) ^ '-') - 1) >> 31;
        long others = Swar.nonDigits(word) & ~(sign & 0xFF);
        int point = Swar.firstSet(others);
        int inWord = Swar.firstSet(others & (others - 1));
        int length = inWord + (Swar.leadingDigits(Swar.at(bytes, at + Long.BYTES)) & -(inWord >>> 3));
        int end = length < 2 * Long.BYTES ? at + length : NumberScanner.endOfDigits(bytes, at + 2 * Long.BYTES);
        long whole = word >>> (sign & Byte.SIZE);
        int digits = point + sign;
        // The number lies between this integer and the next.
        long below = Swar.number(whole, digits) ^ sign;
        if ((byte) (word >>> (point * Byte.SIZE)) == '.'
                && digits > 0
                && length > point + 1
                && ((byte) whole != '0' || digits == 1)
                && below >= min
                && below < max
                && (bytes[end] | 0x20) != 'e') {
            scan.boundNumber(end - at);
            return end;
        }
        return super.check(scan, at, depth);
    }
}
