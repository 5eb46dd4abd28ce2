package dev.specgate.schema.fast;

import dev.specgate.schema.fast.CompiledSchema.Scanners;
import dev.specgate.schema.format.Swar;

/**
 * Goes straight to a schema's usual kind of value, and leaves any other to the scanners.
 *
 * <p>Each kind is a class of its own, so that the JIT compiles many small methods. With a switch it inlines them all into
 * one that runs out of registers, and takes a third longer.
 */
class Shortcut {
    final Scanners scanners;

    Shortcut(Scanners scanners) {
        this.scanners = scanners;
    }

    static Shortcut to(Scanners scanners) {
        ObjectScanner objects = scanners.objects();
        ArrayScanner arrays = scanners.arrays();
        StringScanner strings = scanners.strings();
        NumberScanner numbers = scanners.numbers();
        // A schema with no type has every scanner, and no usual kind of value.
        if (strings != null) {
            return objects == null ? strings.shortcut(scanners) : new Shortcut(scanners);
        } else if (objects != null) {
            return toObject(scanners, objects);
        } else if (arrays != null) {
            return toArray(scanners, arrays);
        }
        return numbers == null ? new Shortcut(scanners) : numbers.shortcut(scanners);
    }

    int check(ScanState scan, int at, int depth) {
        return scanners.check(scan, at, depth);
    }

    private static Shortcut toObject(Scanners scanners, ObjectScanner objects) {
        return new Shortcut(scanners) {
            @Override
            int check(ScanState scan, int at, int depth) {
                return scan.bytes[at] == '{' ? objects.check(scan, at, depth) : super.check(scan, at, depth);
            }
        };
    }

    private static Shortcut toArray(Scanners scanners, ArrayScanner arrays) {
        return new Shortcut(scanners) {
            @Override
            int check(ScanState scan, int at, int depth) {
                return scan.bytes[at] == '[' ? arrays.check(scan, at, depth) : super.check(scan, at, depth);
            }
        };
    }

    /** Knows those of up to seven digits and no sign. */
    static Shortcut toInteger(Scanners scanners, long min, long max) {
        return new Shortcut(scanners) {
            @Override
            int check(ScanState scan, int at, int depth) {
                long word = Swar.at(scan.bytes, at);
                int length = Swar.leadingDigits(word);
                long value = Swar.number(word, length);
                byte next = scan.bytes[at + length];
                boolean whole = length > 0 && length < Long.BYTES && next != '.' && (next | 0x20) != 'e';
                if (!whole || ((byte) word == '0' && length > 1) || value < min || value > max) {
                    return super.check(scan, at, depth);
                }
                scan.boundNumber(length);
                return at + length;
            }
        };
    }
}
