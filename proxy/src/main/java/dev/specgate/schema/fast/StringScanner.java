package dev.specgate.schema.fast;

import dev.specgate.schema.fast.json.NameTable;
import dev.specgate.schema.fast.json.StringDecoder;
import dev.specgate.schema.format.Base64Syntax;
import dev.specgate.schema.format.Formats;
import dev.specgate.schema.format.ScannedFormat;
import dev.specgate.schema.format.StringFormat;
import dev.specgate.schema.format.Swar;
import dev.specgate.schema.plan.Constraints;
import dev.specgate.schema.regex.EcmaPattern;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a string, and checks its length, {@code enum}, formats and patterns. */
final class StringScanner {
    private final int minLength;
    private final int maxLength;
    private final @Nullable Set<String> values;
    private final @Nullable NameTable allowed;
    private final EcmaPattern[] patterns;
    private final StringFormat[] formats;
    private final boolean needsContent;
    private final boolean onlyBase64;

    StringScanner(Conjunction all) {
        values = all.allowedStrings();
        minLength = all.least(constraints -> constraints.strings().minLength());
        maxLength = all.most(constraints -> constraints.strings().maxLength());
        allowed = values == null ? null : new NameTable(values);
        patterns = all.each(constraints -> constraints.strings().pattern()).stream()
                .map(Constraints.Regex::compiled)
                .toArray(EcmaPattern[]::new);
        formats = all.each(constraints -> constraints.strings().format()).toArray(StringFormat[]::new);
        needsContent = allowed != null || patterns.length > 0 || formats.length > 0;
        StringFormat sole = allowed == null && patterns.length == 0 && formats.length == 1 ? formats[0] : null;
        onlyBase64 = Formats.BASE64.equals(sole);
    }

    Shortcut shortcut(CompiledSchema.Scanners scanners) {
        StringShortcut.Target target = new StringShortcut.Target(scanners, Math.max(0, minLength), maxLength);
        if (formats.length + patterns.length + (allowed == null ? 0 : 1) > 1) {
            return new Shortcut(scanners);
        } else if (formats.length == 1) {
            if (!(formats[0] instanceof ScannedFormat format)) {
                return new Shortcut(scanners);
            }
            return format == ScannedFormat.UUID
                    ? StringShortcut.toUuid(target)
                    : StringShortcut.toTimestamp(target, format);
        } else if (patterns.length == 1) {
            RunMatcher runs = RunMatcher.of(patterns[0].runs());
            return runs == null ? new Shortcut(scanners) : StringShortcut.toMatch(target, runs);
        }
        return values == null ? StringShortcut.toText(target) : StringShortcut.toOneOf(target, values);
    }

    int check(ScanState scan, int quote) {
        int start = quote + 1;
        if (onlyBase64) {
            return checkBase64(scan, start);
        }
        byte[] bytes = scan.bytes;
        int end = Swar.endOfPlainText(bytes, start);
        if (bytes[end] != '"') {
            return checkInPieces(scan, start, end);
        }
        return takesLength(end - start) && (!needsContent || takesContent(scan, bytes, start, end))
                ? end + 1
                : scan.no(end);
    }

    /** What comes before {@code plainEnd} is plain text, and is read again only if its content counts. */
    private int checkInPieces(ScanState scan, int start, int plainEnd) {
        StringDecoder text = scan.text;
        int from = needsContent ? start : plainEnd;
        int end = text.read(from, needsContent);
        if (end == ScanState.NO) {
            return end;
        }
        return takesLength(from - start + text.length())
                        && (!needsContent || takesContent(scan, text.bytes(), text.from(), text.to()))
                ? end
                : scan.no(end);
    }

    /** One pass does for both the string and its format, and only the padding is copied. Some senders escape / or +. */
    private int checkBase64(ScanState scan, int start) {
        byte[] bytes = scan.bytes;
        int passed = 0;
        int at = start;
        int from;
        do {
            from = scan.ready(at);
            at = Base64Syntax.skipAlphabet(bytes, from, bytes.length);
            passed += at - from;
            boolean slash = bytes[at] == '\\' && bytes[at + 1] == '/';
            if (slash || Base64Syntax.isInAlphabet(StringDecoder.codeUnit(bytes, at))) {
                at += slash ? 2 : StringDecoder.UNICODE_ESCAPE;
                passed++;
            }
        } while (at > from);
        StringDecoder rest = scan.text;
        int end = rest.read(at, true);
        if (end == ScanState.NO) {
            return end;
        }
        return takesLength(passed + rest.length())
                        && Base64Syntax.completes(passed, rest.bytes(), rest.from(), rest.to())
                ? end
                : scan.no(end);
    }

    private boolean takesLength(int length) {
        return length >= minLength && length <= maxLength;
    }

    private boolean takesContent(ScanState scan, byte[] bytes, int from, int to) {
        if (allowed != null && allowed.find(bytes, from, to) == NameTable.UNKNOWN) {
            return false;
        }
        for (StringFormat format : formats) {
            if (!format.matches(bytes, from, to)) {
                return false;
            }
        }
        for (EcmaPattern pattern : patterns) {
            if (!scan.finds(pattern, bytes, from, to)) {
                return false;
            }
        }
        return true;
    }
}
