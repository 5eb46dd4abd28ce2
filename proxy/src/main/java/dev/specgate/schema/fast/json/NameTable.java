package dev.specgate.schema.fast.json;

import dev.specgate.schema.format.Swar;
import dev.specgate.schema.regex.Utf8;
import java.util.Arrays;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** A hash table from strings to their positions, looked up by UTF-8 bytes so that no {@code String} is made. */
public final class NameTable {
    public static final int UNKNOWN = -1;

    @SuppressWarnings("ArrayRecordComponent") // Entries are private, and never compared or changed.
    private record Entry(int number, int size, long firstWord, byte[] bytes) {}

    private final @Nullable Entry[] slots;

    /** Numbers them in their order. */
    public NameTable(Collection<String> names) {
        slots = new Entry[4 * Integer.highestOneBit(names.size() + 1)];
        int number = 0;
        for (String name : names) {
            byte[] bytes = Utf8.encode(name);
            byte[] padded = Swar.withSlack(bytes);
            int slot = (int) Swar.hash(padded, 0, bytes.length) & (slots.length - 1);
            while (slots[slot] != null) {
                slot = (slot + 1) & (slots.length - 1);
            }
            slots[slot] = new Entry(number++, bytes.length, Swar.at(padded, 0), bytes);
        }
    }

    public int find(StringDecoder text) {
        return find(text.bytes(), text.from(), text.to());
    }

    public int find(byte[] bytes, int from, int to) {
        return find(bytes, from, to, Swar.hash(bytes, from, to));
    }

    public int find(byte[] bytes, int from, int to, long hash) {
        int size = to - from;
        long firstWord = Swar.at(bytes, from) & Swar.mask(size);
        for (int slot = (int) hash; ; slot++) {
            Entry entry = slots[slot & (slots.length - 1)];
            if (entry == null) {
                return UNKNOWN;
            }
            if (entry.firstWord == firstWord
                    && entry.size == size
                    && (size <= Long.BYTES || Arrays.equals(entry.bytes, 0, size, bytes, from, to))) {
                return entry.number;
            }
        }
    }
}
