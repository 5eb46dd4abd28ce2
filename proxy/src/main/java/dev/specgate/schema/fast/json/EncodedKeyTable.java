package dev.specgate.schema.fast.json;

import dev.specgate.schema.format.Swar;
import java.util.Arrays;
import java.util.List;

/** Finds which known key stands at an index. It hashes as many bytes as the shortest has, up to eight. */
public final class EncodedKeyTable {
    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

    private final EncodedKey[] keys;
    private final long hashed;
    private final int shift;
    /** Hash chains: the first key of each bucket, and for each key the next in its bucket. */
    private final int[] heads;

    private final int[] next;

    public EncodedKeyTable(List<EncodedKey> all) {
        keys = all.toArray(EncodedKey[]::new);
        heads = new int[8 * Integer.highestOneBit(Math.min(keys.length, Long.SIZE) + 1)];
        hashed = Swar.mask(all.stream()
                .mapToInt(EncodedKey::width)
                .filter(width -> width > 0)
                .min()
                .orElse(0));
        shift = Long.numberOfLeadingZeros(heads.length - 1);
        next = new int[keys.length];
        Arrays.fill(heads, NameTable.UNKNOWN);
        for (int number = keys.length - 1; number >= 0; number--) {
            if (keys[number].width() > 0) {
                int slot = slot(keys[number].firstWord());
                next[number] = heads[slot];
                heads[slot] = number;
            }
        }
    }

    /** {@code NameTable.UNKNOWN} does not rule out that one of the keys stands here, written another way. */
    public int find(byte[] bytes, int at) {
        int number = heads[slot(Swar.at(bytes, at))];
        while (number != NameTable.UNKNOWN && !keys[number].isAt(bytes, at)) {
            number = next[number];
        }
        return number;
    }

    /** The index after the key that stands here, or as {@link #find}. */
    public int end(byte[] bytes, int at) {
        int number = find(bytes, at);
        return number == NameTable.UNKNOWN ? number : at + width(number);
    }

    public int width(int number) {
        return keys[number].width();
    }

    private int slot(long word) {
        return (int) (((word & hashed) * MULTIPLIER) >>> shift);
    }
}
