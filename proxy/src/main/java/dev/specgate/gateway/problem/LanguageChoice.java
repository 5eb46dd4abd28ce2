package dev.specgate.gateway.problem;

import dev.specgate.verdict.LanguageTags;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The languages that one caller wants, from {@code Accept-Language}, and the owner's to fall back on. */
final class LanguageChoice {
    private static final int MOST_RANGES = 32;
    private static final Pattern BEFORE_WEIGHT = Pattern.compile("\\s*;\\s*[qQ]=");
    private static final Pattern WEIGHT = Pattern.compile("0(?:\\.[0-9]{0,3})?|1(?:\\.0{0,3})?");

    private record Range(String tag, double weight) {}

    private final List<String> wanted = new ArrayList<>();
    private final List<String> refused = new ArrayList<>();
    private final String fallback;

    /** A malformed entry is passed over: it is no reason to withhold the answer. */
    LanguageChoice(List<String> headerLines, String fallback) {
        List<Range> ranges = new ArrayList<>();
        String[] entries = String.join(",", headerLines).split(",", MOST_RANGES + 1);
        for (int i = 0; i < Math.min(entries.length, MOST_RANGES); i++) {
            Range range = entries[i].isEmpty() ? null : range(entries[i]);
            if (range != null) {
                ranges.add(range);
            }
        }
        ranges.sort(Comparator.comparingDouble(range -> -range.weight()));
        ranges.forEach(range -> (range.weight() > 0 ? wanted : refused).add(range.tag()));
        this.fallback = fallback;
    }

    private static @Nullable Range range(String entry) {
        String[] parts = BEFORE_WEIGHT.split(entry.strip(), 2);
        String tag = parts[0].replace('_', '-');
        String weight = parts.length == 1 ? "1" : parts[1];
        return (tag.equals("*") || LanguageTags.isWellFormed(tag))
                        && WEIGHT.matcher(weight).matches()
                ? new Range(tag, Double.parseDouble(weight))
                : null;
    }

    /** The best of the languages that a text exists in, which must be at least one. */
    String among(Collection<String> offered) {
        for (String range : wanted) {
            List<String> acceptable = offered.stream()
                    .filter(tag ->
                            tag.equalsIgnoreCase(range) || refused.stream().noneMatch(no -> covers(no, tag)))
                    .toList();
            String tag = range.equals("*") && !acceptable.isEmpty() ? usual(acceptable) : nearest(range, acceptable);
            if (tag != null) {
                return tag;
            }
        }
        return usual(offered);
    }

    private String usual(Collection<String> offered) {
        String tag = nearest(fallback, offered);
        tag = tag == null ? nearest("en", offered) : tag;
        return tag == null ? offered.iterator().next() : tag;
    }

    /** For {@code de-CH}: that, or else {@code de}, or else any other German. */
    private static @Nullable String nearest(String range, Collection<String> offered) {
        for (String stem = range; !stem.isEmpty(); stem = stem.substring(0, Math.max(0, stem.lastIndexOf('-')))) {
            String related = null;
            for (String tag : offered) {
                if (tag.equalsIgnoreCase(stem)) {
                    return tag;
                }
                related = related == null && covers(stem, tag) ? tag : related;
            }
            if (related != null) {
                return related;
            }
        }
        return null;
    }

    private static boolean covers(String range, String tag) {
        return (tag + "-").regionMatches(true, 0, range + "-", 0, range.length() + 1);
    }
}
