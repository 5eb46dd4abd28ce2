package dev.specgate.verdict;

import java.util.Map;

/** A sentence that has not been put into a language yet. */
public record Message(Phrase phrase, Map<String, String> values) {
    public String english() {
        return fill(phrase.english());
    }

    /** Fills in one pass, so that a value that looks like a placeholder stays as it is. */
    public String fill(String template) {
        StringBuilder filled = new StringBuilder();
        int copied = 0;
        for (int close = template.indexOf('}'); close >= 0; close = template.indexOf('}', close + 1)) {
            int open = close - 1;
            while (open >= 0 && isInName(template.charAt(open))) {
                open--;
            }
            boolean named = open >= 0 && open < close - 1 && template.charAt(open) == '{';
            String value = named ? values.get(template.substring(open + 1, close)) : null;
            if (value != null) {
                filled.append(template, copied, open).append(value);
                copied = close + 1;
            }
        }
        return copied == 0
                ? template
                : filled.append(template, copied, template.length()).toString();
    }

    private static boolean isInName(char c) {
        return c == '_' || (c < 128 && Character.isLetterOrDigit(c));
    }
}
