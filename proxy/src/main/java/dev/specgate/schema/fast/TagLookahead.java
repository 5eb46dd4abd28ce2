package dev.specgate.schema.fast;

import dev.specgate.schema.fast.json.EncodedKey;
import dev.specgate.schema.fast.json.EncodedKeyTable;
import dev.specgate.schema.fast.json.FastPathBailout;
import dev.specgate.schema.fast.json.NameTable;
import dev.specgate.schema.fast.json.ValueSkipper;
import java.util.Collection;
import java.util.List;

/** Finds the property that tells a union's branches apart, such as a discriminator, before the object is checked. */
final class TagLookahead {
    static final int UNKNOWN = NameTable.UNKNOWN;
    static final int ABSENT = -2;

    private static final int MOST_DIGITS = 18;

    private final NameTable name;
    private final int nameLength;
    private final EncodedKey encodedKey;
    private final NameTable values;
    private final EncodedKeyTable encodedValues;

    TagLookahead(String name, Collection<String> values) {
        this.name = new NameTable(List.of(name));
        this.nameLength = name.codePointCount(0, name.length());
        this.encodedKey = EncodedKey.of(name);
        this.values = new NameTable(values);
        this.encodedValues = new EncodedKeyTable(values.stream()
                .limit(StringShortcut.MOST_COMPARED)
                .map(EncodedKey::ofValue)
                .toList());
    }

    /** The index of the property's value in the object at this offset, or {@code ABSENT}, also if it is no object. */
    int find(ScanState scan, int start) {
        int open = scan.seek(start);
        if (scan.bytes[open] != '{') {
            return ABSENT;
        }
        int at = scan.token(open + 1);
        boolean found = false;
        // The syntax is left to the check that follows.
        while (!found && scan.bytes[at] == '"') {
            if (encodedKey.isAt(scan.bytes, at)) {
                found = true;
                at = scan.token(at + encodedKey.width());
            } else {
                at = ValueSkipper.wellFormed(scan.text.read(at + 1, true));
                found = scan.text.length() == nameLength && name.find(scan.text) != NameTable.UNKNOWN;
                at = ValueSkipper.colon(scan, at);
                at = found ? at : scan.nextMember(ValueSkipper.value(scan, at));
            }
        }
        scan.reread(start, scan.offset(at));
        return found ? at : ABSENT;
    }

    /** The number of the known text that the string at this index holds, or {@code UNKNOWN}. */
    int readString(ScanState scan, int quote) {
        int known = encodedValues.find(scan.bytes, quote);
        if (known != UNKNOWN) {
            scan.charge(encodedValues.width(known));
            return known;
        }
        int start = scan.offset(quote);
        scan.reread(start, scan.offset(ValueSkipper.wellFormed(scan.text.read(quote + 1, true))));
        return values.find(scan.text);
    }

    /** The same for any value, taking a boolean or whole number by its text. */
    int read(ScanState scan, int at, int depth) {
        byte first = scan.bytes[at];
        if (first == '"') {
            return readString(scan, at);
        } else if (first == '{' || first == '[' || first == 'n') {
            return UNKNOWN;
        }
        int end = ValueSkipper.wellFormed(CompiledSchema.ANY.check(scan, at, depth + 1));
        for (int i = at; i < end && first != 't' && first != 'f'; i++) {
            // Any other number has several spellings, and a tree may hold a long one with an exponent.
            if (!Character.isDigit(scan.bytes[i]) || i - at == MOST_DIGITS) {
                throw new FastPathBailout();
            }
        }
        return values.find(scan.bytes, at, end);
    }
}
