package dev.specgate.schema.fast.json;

import dev.specgate.schema.format.Swar;
import dev.specgate.schema.regex.Utf8;
import java.util.Arrays;

/** A property name as the bytes {@code "name":}, so that a key is recognised by comparing two longs. */
public final class EncodedKey {
    /** Matches no input. */
    public static final EncodedKey NONE = new EncodedKey(new byte[0]);

    private static final int TWO_WORDS = 2 * Long.BYTES;

    private final byte[] text;
    private final int width;
    private final long first;
    private final long firstMask;
    private final long second;
    private final long secondMask;

    private EncodedKey(byte[] text) {
        byte[] padded = Swar.withSlack(text);
        this.text = text;
        width = text.length;
        first = width == 0 ? -1 : Swar.at(padded, 0);
        firstMask = Swar.mask(width);
        second = Swar.at(padded, Long.BYTES);
        secondMask = Swar.mask(width - Long.BYTES);
    }

    /** {@link #NONE} if the name holds a surrogate, or a character that JSON escapes. */
    public static EncodedKey of(String name) {
        return quoted(name, ":");
    }

    /** The same for a string that is a value, and so has no colon. */
    public static EncodedKey ofValue(String text) {
        return quoted(text, "");
    }

    private static EncodedKey quoted(String text, String after) {
        boolean plain = text.chars()
                .noneMatch(unit -> unit < ' ' || unit == '"' || unit == '\\' || Character.isSurrogate((char) unit));
        return plain ? new EncodedKey(Utf8.encode('"' + text + '"' + after)) : NONE;
    }

    public int width() {
        return width;
    }

    long firstWord() {
        return first;
    }

    public boolean isAt(byte[] bytes, int at) {
        return (Swar.at(bytes, at) & firstMask) == first
                && (Swar.at(bytes, at + Long.BYTES) & secondMask) == second
                && (width <= TWO_WORDS || isWhollyAt(bytes, at));
    }

    private boolean isWhollyAt(byte[] bytes, int at) {
        return at + width <= bytes.length && Arrays.equals(text, 0, width, bytes, at, at + width);
    }
}
