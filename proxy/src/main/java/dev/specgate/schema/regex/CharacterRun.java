package dev.specgate.schema.regex;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/** From {@code min} to {@code max} code points of one set. Most patterns for codes and names are a few of these in a row. */
public record CharacterRun(IntPredicate set, int min, int max) {
    /** The runs of a pattern such as {@code ^[A-Z]{2}-\d+$}, or none if it has another shape. */
    static List<CharacterRun> of(Regex regex) {
        List<Regex> parts = inOrder(regex);
        if (parts.size() < 2 || parts.get(0) != Regex.Anchor.START || parts.get(parts.size() - 1) != Regex.Anchor.END) {
            return List.of();
        }
        List<CharacterRun> runs = new ArrayList<>();
        for (Regex part : parts.subList(1, parts.size() - 1)) {
            if (part instanceof Regex.Chars chars) {
                runs.add(new CharacterRun(chars.set()::contains, 1, 1));
            } else if (part instanceof Regex.Repeat repeat && repeat.body() instanceof Regex.Chars chars) {
                runs.add(new CharacterRun(chars.set()::contains, repeat.min(), repeat.max()));
            } else {
                return List.of();
            }
        }
        return List.copyOf(runs);
    }

    private static List<Regex> inOrder(Regex regex) {
        return regex instanceof Regex.Sequence || regex instanceof Regex.Group
                ? regex.parts().stream().flatMap(part -> inOrder(part).stream()).toList()
                : List.of(regex);
    }
}
