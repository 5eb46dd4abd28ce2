package dev.specgate.schema.fast;

import dev.specgate.schema.fast.json.EncodedKeyTable;
import dev.specgate.schema.fast.json.FastPathBailout;
import dev.specgate.schema.fast.json.NameTable;
import dev.specgate.schema.fast.json.StringDecoder;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads an object, checks its properties, and refuses a key that repeats. */
final class ObjectScanner {
    /** A {@code dependentRequired} entry, in the bits that mark properties as seen. */
    record Dependency(long present, long needed) {}

    /** What holds for the object as a whole. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
    record Totals(int required, int minProperties, int maxProperties, Dependency[] dependencies) {
        boolean areMet(int count, int requiredSeen, long seen) {
            return requiredSeen == required
                    && count >= minProperties
                    && count <= maxProperties
                    && (dependencies.length == 0 || dependenciesAreMet(seen));
        }

        private boolean dependenciesAreMet(long seen) {
            for (Dependency dependency : dependencies) {
                if ((seen & dependency.present) != 0 && (~seen & dependency.needed) != 0) {
                    return false;
                }
            }
            return true;
        }
    }

    private final NameTable names;
    /** In the order of the names. */
    private final PropertyEntry[] listed;

    private final @Nullable PropertyEntry first;
    private final EncodedKeyTable encodedKeys;
    private final UnlistedProperties unlisted;
    private final @Nullable CompiledSchema keys;
    private final Totals totals;

    ObjectScanner(
            Map<String, PropertyEntry> listed,
            UnlistedProperties unlisted,
            @Nullable CompiledSchema keys,
            Totals totals) {
        this.names = new NameTable(listed.keySet());
        this.listed = listed.values().toArray(PropertyEntry[]::new);
        PropertyEntry following = null;
        for (int number = this.listed.length - 1; number >= 0; number--) {
            following = this.listed[number].before(following);
            this.listed[number] = following;
        }
        this.first = following;
        this.encodedKeys = new EncodedKeyTable(
                listed.values().stream().map(PropertyEntry::encodedKey).toList());
        this.unlisted = unlisted;
        this.keys = keys;
        this.totals = totals;
    }

    int check(ScanState scan, int open, int depth) {
        scan.descend(depth);
        byte[] bytes = scan.bytes;
        int mark = scan.hashes.size();
        int count = 0;
        int required = 0;
        PropertyEntry expected = first;
        long seen = 0;
        int at = scan.token(open + 1);
        while (count > 0 || bytes[at] != '}') {
            PropertyEntry property = expected;
            // Senders mostly keep the spec's order, and put no space before a key.
            if (!isKeyAt(expected, bytes, at)) {
                at = scan.token(at);
                property = isKeyAt(expected, bytes, at) ? expected : findKeyAt(bytes, at);
            }
            if (property != null) {
                expected = property.next();
                at += property.encodedKey().width();
            } else {
                at = readKey(scan, at, depth);
                if (at == ScanState.NO) {
                    return at;
                }
                int number = lookUp(scan);
                property = number == NameTable.UNKNOWN ? unlisted.find(scan) : listed[number];
                expected = number == NameTable.UNKNOWN ? expected : property.next();
                at = scan.punctuation(at);
                if (bytes[at++] != ':') {
                    return scan.no(at);
                }
            }
            at = (seen & property.bit()) != 0 ? scan.no(at) : property.schema().check(scan, scan.token(at), depth + 1);
            if (at == ScanState.NO) {
                return at;
            }
            seen |= property.bit();
            required += property.required();
            count++;
            at = scan.punctuation(at);
            if (bytes[at] != ',') {
                break;
            }
            at++;
        }
        scan.hashes.popDistinct(mark);
        return bytes[at] == '}' && totals.areMet(count, required, seen) ? at + 1 : scan.no(at);
    }

    private static boolean isKeyAt(@Nullable PropertyEntry property, byte[] bytes, int at) {
        return property != null && property.encodedKey().isAt(bytes, at);
    }

    private @Nullable PropertyEntry findKeyAt(byte[] bytes, int at) {
        int number = encodedKeys.find(bytes, at);
        return number == NameTable.UNKNOWN ? null : listed[number];
    }

    private int readKey(ScanState scan, int quote, int depth) {
        if (scan.bytes[quote] != '"') {
            return scan.no(quote);
        } else if (keys == null) {
            return scan.text.read(quote + 1, true);
        }
        int start = scan.offset(quote);
        return keys.check(scan, quote, depth) == ScanState.NO
                ? ScanState.NO
                : scan.text.read(scan.seek(start) + 1, true);
    }

    /** Finds the key that was just read, and keeps its hash if no bit will show that it repeats. */
    private int lookUp(ScanState scan) {
        StringDecoder key = scan.text;
        if (key.hasLoneSurrogate()) {
            // Parsers replace it in different ways, which could make two keys the same.
            throw new FastPathBailout();
        }
        long hash = key.hash();
        int number = names.find(key.bytes(), key.from(), key.to(), hash);
        if (number == NameTable.UNKNOWN || listed[number].bit() == 0) {
            scan.hashes.push(hash);
        }
        return number;
    }
}
