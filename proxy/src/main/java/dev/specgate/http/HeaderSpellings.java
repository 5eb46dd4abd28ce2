package dev.specgate.http;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.util.AsciiString;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** CGI-style servers turn {@code X-User}, {@code X_User} and {@code x.user} into one variable, so they count as one here. */
public final class HeaderSpellings {
    private final List<String> names;
    private final List<String> parts;
    private final boolean dashesOnly;

    /** For these names, each spelt the way that counts. */
    public HeaderSpellings(Collection<String> names) {
        this(names, List.of());
    }

    /** Also for every name that holds one of these parts, which have no punctuation but dashes. */
    public HeaderSpellings(Collection<String> names, Collection<String> parts) {
        this.names = List.copyOf(names);
        this.parts = parts.stream().map(HeaderSpellings::fold).toList();
        this.dashesOnly = names.stream().allMatch(HeaderSpellings::hasDashesOnly);
    }

    /** Removes the headers that spell one of the names in another way. */
    public void removeOthers(HttpHeaders headers) {
        removeIf(headers, sent -> !(dashesOnly && hasDashesOnly(sent)) && isOther(sent));
    }

    /** Removes the headers that spell one of the names in any way. */
    public void removeEvery(HttpHeaders headers) {
        Set<String> folded = names.stream().map(HeaderSpellings::fold).collect(Collectors.toSet());
        removeIf(headers, sent -> folded.contains(fold(sent)));
    }

    private boolean isOther(CharSequence sent) {
        boolean alike = false;
        for (String name : names) {
            if (same(name, sent)) {
                if (AsciiString.contentEqualsIgnoreCase(name, sent)) {
                    return false;
                }
                alike = true;
            }
        }
        return alike
                || (!hasDashesOnly(sent)
                        && parts.stream().anyMatch(part -> fold(sent).contains(part)));
    }

    public static void removeIf(HttpHeaders headers, Predicate<CharSequence> isUnwanted) {
        List<CharSequence> unwanted = new ArrayList<>(0);
        for (var each = headers.iteratorCharSequence(); each.hasNext(); ) {
            CharSequence name = each.next().getKey();
            if (isUnwanted.test(name)) {
                unwanted.add(name);
            }
        }
        unwanted.forEach(headers::remove);
    }

    /** Whether a header is there that HTTP tells apart from this one, but such a server would not. */
    public static boolean hasOther(HttpHeaders headers, AsciiString name) {
        if (HttpHeaderNames.AUTHORIZATION.contentEqualsIgnoreCase(name)) {
            return false;
        }
        for (var each = headers.iteratorCharSequence(); each.hasNext(); ) {
            CharSequence other = each.next().getKey();
            if (same(name, other) && !name.contentEqualsIgnoreCase(other)) {
                return true;
            }
        }
        return false;
    }

    public static void removeAll(HttpHeaders headers, List<String> names) {
        if (!names.isEmpty()) {
            find(headers, names).forEach(headers::remove);
        }
    }

    /** The name of each header line that spells one of these. */
    static List<CharSequence> find(HttpHeaders headers, List<String> names) {
        List<CharSequence> found = new ArrayList<>(0);
        for (var each = headers.iteratorCharSequence(); each.hasNext(); ) {
            CharSequence other = each.next().getKey();
            for (int i = 0; i < names.size(); i++) {
                if (same(names.get(i), other)) {
                    found.add(other);
                }
            }
        }
        return found;
    }

    public static boolean same(CharSequence one, CharSequence other) {
        return one.length() == other.length() && startsWith(one, other);
    }

    public static boolean startsWith(CharSequence name, CharSequence prefix) {
        if (name.length() < prefix.length()) {
            return false;
        }
        for (int i = 0; i < prefix.length(); i++) {
            if (fold(name.charAt(i)) != fold(prefix.charAt(i))) {
                return false;
            }
        }
        return true;
    }

    /** Whether a name has no other punctuation. Two such names are the same here only if they are in HTTP. */
    public static boolean hasDashesOnly(CharSequence name) {
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            boolean asciiLetter = (char) ((c | 0x20) - 'a') < 26;
            if (!asciiLetter && c != '-' && !Character.isLetterOrDigit(c)) {
                return false;
            }
        }
        return true;
    }

    /** The text that every spelling of a name shares. */
    public static String fold(CharSequence name) {
        char[] folded = new char[name.length()];
        for (int i = 0; i < folded.length; i++) {
            folded[i] = fold(name.charAt(i));
        }
        return new String(folded);
    }

    private static char fold(char c) {
        return Character.isLetterOrDigit(c) ? AsciiString.toLowerCase(c) : '-';
    }
}
