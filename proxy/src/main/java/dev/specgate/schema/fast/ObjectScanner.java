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
    private final long requiredBits;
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
        this.requiredBits = listed.values().stream()
                .filter(PropertyEntry::required)
                .mapToLong(PropertyEntry::bit)
                .sum();
        this.encodedKeys = new EncodedKeyTable(
                listed.values().stream().map(PropertyEntry::encodedKey).toList());
        this.unlisted = unlisted;
        this.keys = keys;
        this.totals = totals;
    }

    /** Senders mostly keep the spec's order and write no spaces. That takes half the work, for as long as it lasts. */
    int check(ScanState scan, int open, int depth) {
        scan.descend(depth);
        PropertyEntry last = null;
        int at = open;
        for (PropertyEntry next = first;
                next != null && next.encodedKey().isAt(scan.bytes, at + 1);
                next = next.next()) {
            at = next.schema().check(scan, scan.token(at + 1 + next.encodedKey().width()), depth + 1);
            if (at == ScanState.NO) {
                return at;
            }
            last = next;
            if (scan.bytes[at] != ',') {
                break;
            }
        }
        if (last == null) {
            at = scan.token(open + 1);
            return scan.bytes[at] == '}' ? close(scan, at, 0, 0, 0) : checkRest(scan, at, depth, first, 0);
        }
        // The bits rise in the spec's order.
        long seen = 2 * last.bit() - 1;
        at = scan.punctuation(at);
        return scan.bytes[at] == ',' ? checkRest(scan, at + 1, depth, last.next(), seen) : close(scan, at, seen, 0, 0);
    }

    /** Reads one property or more, in any order. */
    private int checkRest(ScanState scan, int from, int depth, @Nullable PropertyEntry likely, long before) {
        byte[] bytes = scan.bytes;
        int mark = scan.hashes.size();
        PropertyEntry expected = likely;
        long seen = before;
        int unmarked = 0;
        int unmarkedRequired = 0;
        int at = from;
        while (true) {
            PropertyEntry property = expected;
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
                unmarked += property.bit() == 0 ? 1 : 0;
                unmarkedRequired += property.bit() == 0 && property.required() ? 1 : 0;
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
            at = scan.punctuation(at);
            if (bytes[at] != ',') {
                break;
            }
            at++;
        }
        scan.hashes.popDistinct(mark);
        return close(scan, at, seen, unmarked, unmarkedRequired);
    }

    /** Takes the bits of the properties that were read, and how many had no bit. */
    private int close(ScanState scan, int at, long seen, int unmarked, int unmarkedRequired) {
        int required = Long.bitCount(seen & requiredBits) + unmarkedRequired;
        return scan.bytes[at] == '}' && totals.areMet(Long.bitCount(seen) + unmarked, required, seen)
                ? at + 1
                : scan.no(at);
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
