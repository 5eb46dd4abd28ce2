package dev.specgate.document;

import java.util.Arrays;
import java.util.List;

/** RFC 6901 JSON Pointers as text. */
public final class Pointers {
    private Pointers() {}

    public static String append(String pointer, String token) {
        return pointer + "/" + escape(token);
    }

    static String escape(String token) {
        return token.replace("~", "~0").replace("/", "~1");
    }

    public static List<String> split(String pointer) {
        String[] tokens = pointer.split("/", -1);
        Arrays.setAll(tokens, i -> tokens[i].replace("~1", "/").replace("~0", "~"));
        return List.of(Arrays.copyOfRange(tokens, 1, tokens.length));
    }
}
