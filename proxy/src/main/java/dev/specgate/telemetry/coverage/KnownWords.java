package dev.specgate.telemetry.coverage;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.specgate.document.Document;
import dev.specgate.document.Pointers;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Decides which names from a message may be kept. Nothing tells a route's {@code archive} from a customer's {@code
 * alice} by its shape, so a name is kept only if the spec has it, or it is made of a few words that the spec's names or
 * a fixed list have.
 */
final class KnownWords {
    /** Stands for a name that is not kept, as it does in the config's globs. */
    static final String ANY = "*";

    private static final int LONGEST_NAME = 48;
    private static final int MOST_WORDS = 4;
    private static final int MOST_STEPS = 10;
    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");
    private static final Pattern NAME = Pattern.compile("[._$]?[\\p{L}\\p{N}]*(?:[-_.][\\p{L}\\p{N}]+)*");
    private static final Pattern VERSION = Pattern.compile("v[0-9]{1,2}");
    private static final Set<String> SAMPLES = Set.of("example", "examples", "x-examples", "const", "enum");
    private static final Set<String> NAMING = Set.of("name", "operationId", "tags", "required");
    private static final Set<String> COMMON = commonWords();

    private final Set<String> names = new HashSet<>();
    private final Set<String> words = new HashSet<>();

    KnownWords(List<Document> documents) {
        documents.forEach(document -> gather(document.root().json(), false));
        names.removeIf(KnownWords::isNumber);
        for (String name : names) {
            wordsOf(name).filter(word -> !isNumber(word)).forEach(words::add);
        }
    }

    /** The name, or else {@link #ANY}. */
    String keep(String name) {
        return names.contains(name) || (!isIndex(name) && isMadeOfKnownWords(name)) ? name : ANY;
    }

    /** A query's name may also be a slip of one that is declared. What stands in brackets is a key that anyone chose. */
    String keepParameter(String name, Set<String> declared) {
        int bracket = name.indexOf('[');
        String root = bracket < 0 ? name : name.substring(0, bracket);
        boolean slip = declared.stream().anyMatch(other -> isSlipOf(root, other));
        return (slip ? root : keep(root)) + (bracket < 0 ? "" : name.startsWith("[]", bracket) ? "[]" : "[*]");
    }

    /** The pointer with {@link #ANY} for each index and each name that is not kept. */
    String keepPointer(String pointer) {
        List<String> steps = Pointers.split(pointer);
        String kept = "";
        for (String step : steps.subList(0, Math.min(steps.size(), MOST_STEPS))) {
            kept = Pointers.append(kept, keep(step));
        }
        return steps.size() > MOST_STEPS ? kept + "/**" : kept;
    }

    private boolean isMadeOfKnownWords(String name) {
        if (name.length() > LONGEST_NAME || !NAME.matcher(name).matches()) {
            return false;
        }
        List<String> parts = wordsOf(name).toList();
        return parts.size() <= MOST_WORDS && parts.stream().allMatch(this::isKnown);
    }

    private boolean isKnown(String word) {
        return has(word)
                || has(word + "s")
                || hasStem(word, "s", "")
                || hasStem(word, "es", "")
                || hasStem(word, "ies", "y")
                || hasStem(word, "ed", "")
                || hasStem(word, "ed", "e")
                || VERSION.matcher(word).matches();
    }

    private boolean hasStem(String word, String ending, String stemEnding) {
        return word.endsWith(ending) && has(word.substring(0, word.length() - ending.length()) + stemEnding);
    }

    private boolean has(String word) {
        return words.contains(word) || COMMON.contains(word);
    }

    /** One letter added, dropped or changed, or two swapped. */
    private static boolean isSlipOf(String name, String declared) {
        int shorter = Math.min(name.length(), declared.length());
        int longer = Math.max(name.length(), declared.length());
        if (shorter < 3 || longer - shorter > 1 || !NAME.matcher(name).matches()) {
            return false;
        }
        int head = 0;
        while (head < shorter && name.charAt(head) == declared.charAt(head)) {
            head++;
        }
        int tail = 0;
        while (head + tail < shorter
                && name.charAt(name.length() - 1 - tail) == declared.charAt(declared.length() - 1 - tail)) {
            tail++;
        }
        return longer - head - tail <= 1
                || (shorter == longer
                        && longer - head - tail == 2
                        && name.charAt(head) == declared.charAt(head + 1)
                        && name.charAt(head + 1) == declared.charAt(head));
    }

    /** Examples hold values, so their words are not taken for names. */
    private void gather(JsonNode node, boolean naming) {
        if (node.isObject()) {
            for (Map.Entry<String, JsonNode> member : node.properties()) {
                names.add(member.getKey());
                if (!SAMPLES.contains(member.getKey())) {
                    gather(member.getValue(), NAMING.contains(member.getKey()));
                }
            }
        } else if (node.isArray()) {
            node.forEach(item -> gather(item, naming));
        } else if (naming && node.isTextual()) {
            names.add(node.textValue());
        }
    }

    private static Stream<String> wordsOf(String name) {
        return WORD_BREAK
                .splitAsStream(name)
                .filter(word -> !word.isEmpty())
                .map(word -> word.toLowerCase(Locale.ROOT));
    }

    private static boolean isNumber(String word) {
        for (int i = 0; i < word.length(); i++) {
            if (!Character.isDigit(word.charAt(i))) {
                return false;
            }
        }
        return true;
    }

    private static boolean isIndex(String name) {
        return !name.isEmpty() && isNumber(name);
    }

    private static Set<String> commonWords() {
        try (InputStream in = Objects.requireNonNull(KnownWords.class.getResourceAsStream("common-words.txt"))) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .flatMap(line -> Stream.of(line.split(" ")))
                    .filter(word -> !word.isEmpty())
                    .collect(Collectors.toUnmodifiableSet());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
