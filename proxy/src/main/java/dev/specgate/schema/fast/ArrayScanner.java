package dev.specgate.schema.fast;

import dev.specgate.schema.fast.json.ValueHashes;
import dev.specgate.schema.fast.json.ValueSkipper;
import java.util.List;

/** Reads an array, and checks its items and its size. */
final class ArrayScanner {
    record Contains(CompiledSchema schema, int min, int max) {}

    private final CompiledSchema[] prefix;
    private final CompiledSchema rest;
    private final int minItems;
    private final int maxItems;
    private final boolean unique;
    private final boolean uniqueAsRead;
    private final Contains[] contains;

    ArrayScanner(
            List<CompiledSchema> prefix,
            CompiledSchema rest,
            int minItems,
            int maxItems,
            boolean unique,
            boolean uniqueAsRead,
            List<Contains> contains) {
        this.prefix = prefix.toArray(CompiledSchema[]::new);
        this.rest = rest;
        this.minItems = minItems;
        this.maxItems = maxItems;
        this.unique = unique;
        this.uniqueAsRead = uniqueAsRead;
        this.contains = contains.toArray(Contains[]::new);
    }

    int check(ScanState scan, int open, int depth) {
        scan.descend(depth);
        byte[] bytes = scan.bytes;
        int start = scan.offset(open);
        int count = 0;
        int at = scan.token(open + 1);
        while (count > 0 || bytes[at] != ']') {
            at = (count < prefix.length ? prefix[count] : rest).checkItem(scan, at, depth + 1);
            if (at == ScanState.NO) {
                return at;
            }
            count++;
            at = scan.punctuation(at);
            if (bytes[at] != ',') {
                break;
            }
            at = scan.token(at + 1);
        }
        if (bytes[at] != ']' || count < minItems || count > maxItems) {
            return scan.no(at);
        }
        return (unique && count > 1) || contains.length > 0 ? checkAcrossItems(scan, start, at + 1, depth) : at + 1;
    }

    /** Reads the array again, now that it is known to be well formed. */
    private int checkAcrossItems(ScanState scan, int start, int endIndex, int depth) {
        int end = scan.offset(endIndex);
        if (unique) {
            scan.reread(start, end);
            ValueHashes.requireDistinctItems(scan, scan.seek(start), uniqueAsRead);
        }
        for (Contains wanted : contains) {
            scan.reread(start, end);
            int found = count(wanted.schema, scan, start, depth + 1);
            if (found < wanted.min || found > wanted.max) {
                return scan.no(scan.seek(end));
            }
        }
        return scan.seek(end);
    }

    private static int count(CompiledSchema schema, ScanState scan, int start, int depth) {
        int found = 0;
        for (int at = scan.token(scan.seek(start) + 1); !scan.closes(at); ) {
            int item = scan.offset(at);
            int end = scan.attempt(schema, item, depth);
            found += end == ScanState.NO ? 0 : 1;
            at = scan.nextMember(end == ScanState.NO ? ValueSkipper.value(scan, scan.seek(item)) : scan.seek(end));
        }
        return found;
    }
}
