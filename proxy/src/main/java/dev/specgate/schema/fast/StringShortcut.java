package dev.specgate.schema.fast;

import dev.specgate.schema.fast.CompiledSchema.Scanners;
import dev.specgate.schema.fast.json.EncodedKey;
import dev.specgate.schema.fast.json.EncodedKeyTable;
import dev.specgate.schema.fast.json.NameTable;
import dev.specgate.schema.format.ScannedFormat;
import dev.specgate.schema.format.Swar;
import java.util.Set;

/** Accepts a string of unescaped ASCII in one pass, where at most one keyword speaks of its content. */
abstract class StringShortcut extends Shortcut {
    /** The scanners for any other value, and the string's least and greatest length. */
    record Target(Scanners scanners, int minLength, int maxLength) {}

    /** Values that begin alike are tried one by one. */
    static final int MOST_COMPARED = 16;

    private final int minLength;
    private final int maxLength;

    private StringShortcut(Target target) {
        super(target.scanners);
        minLength = target.minLength;
        maxLength = target.maxLength;
    }

    /** @param end the index after the valid content, or {@link ScannedFormat#NONE}, which no length allows */
    final int close(ScanState scan, int quote, int end, int depth) {
        int length = end - quote - 1;
        return length >= minLength && length <= maxLength && scan.bytes[end] == '"'
                ? end + 1
                : scanners.check(scan, quote, depth);
    }

    static Shortcut toText(Target target) {
        return new StringShortcut(target) {
            @Override
            int check(ScanState scan, int at, int depth) {
                byte[] bytes = scan.bytes;
                int end = bytes[at] == '"' ? Swar.endOfPlainText(bytes, at + 1) : ScannedFormat.NONE;
                return close(scan, at, end, depth);
            }
        };
    }

    /** Compares whole values, since looking for the end of one first is a branch that cannot be predicted. */
    static Shortcut toOneOf(Target target, Set<String> allowed) {
        if (allowed.size() > MOST_COMPARED) {
            return new Shortcut(target.scanners);
        }
        EncodedKeyTable values = new EncodedKeyTable(allowed.stream()
                .filter(value -> value.length() >= target.minLength && value.length() <= target.maxLength)
                .map(EncodedKey::ofValue)
                .toList());
        return new Shortcut(target.scanners) {
            @Override
            int check(ScanState scan, int at, int depth) {
                int end = values.end(scan.bytes, at);
                return end != NameTable.UNKNOWN ? end : super.check(scan, at, depth);
            }
        };
    }

    static Shortcut toMatch(Target target, RunMatcher runs) {
        return new StringShortcut(target) {
            @Override
            int check(ScanState scan, int at, int depth) {
                byte[] bytes = scan.bytes;
                int end = bytes[at] == '"' ? runs.end(bytes, at + 1) : ScannedFormat.NONE;
                return close(scan, at, end, depth);
            }
        };
    }

    static Shortcut toUuid(Target target) {
        return new StringShortcut(target) {
            @Override
            int check(ScanState scan, int at, int depth) {
                byte[] bytes = scan.bytes;
                int end = bytes[at] == '"' ? ScannedFormat.endOfUuid(bytes, at + 1, bytes.length) : ScannedFormat.NONE;
                return close(scan, at, end, depth);
            }
        };
    }

    static Shortcut toTimestamp(Target target, ScannedFormat format) {
        return new StringShortcut(target) {
            @Override
            int check(ScanState scan, int at, int depth) {
                byte[] bytes = scan.bytes;
                int end = bytes[at] == '"' ? format.end(bytes, at + 1, bytes.length) : ScannedFormat.NONE;
                return close(scan, at, end, depth);
            }
        };
    }
}
