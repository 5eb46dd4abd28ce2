package dev.specgate.gateway.problem;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.specgate.config.NameSuggestions;
import dev.specgate.document.Finding;
import dev.specgate.document.Findings;
import dev.specgate.document.Inputs;
import dev.specgate.document.LoadException;
import dev.specgate.document.Position;
import dev.specgate.document.Source;
import dev.specgate.verdict.Phrase;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The built-in sentences in every language: English, Chinese, and what the owner's files add or replace. */
final class Bundles {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\w+}");

    /** Read at the first refusal, which keeps it out of start-up. It has every key, with every placeholder. */
    private static final class Chinese {
        static final Map<String, String> TEXTS = read();

        private static Map<String, String> read() {
            try (InputStream in = requireNonNull(Bundles.class.getResourceAsStream("zh.properties"))) {
                return parse(new String(in.readAllBytes(), UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private final Map<String, Map<String, String>> owners = new LinkedHashMap<>();
    private final Map<Phrase, Map<String, String>> gathered = new ConcurrentHashMap<>();

    Bundles(Map<String, Source> files, Inputs inputs, Findings findings) {
        files.forEach((tag, file) -> {
            try {
                owners.put(tag, read(file.name(), inputs.text(file), findings));
            } catch (LoadException e) {
                findings.addAll(e.findings());
            }
        });
    }

    /** The sentence by language tag, in those languages that have it. */
    Map<String, String> byLanguage(Phrase builtIn) {
        return gathered.computeIfAbsent(builtIn, this::gather);
    }

    private Map<String, String> gather(Phrase phrase) {
        Map<String, String> texts = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        texts.put("en", phrase.english());
        texts.compute("zh", (tag, none) -> Chinese.TEXTS.get(phrase.key()));
        owners.forEach((tag, bundle) -> texts.compute(
                tag,
                (same, builtIn) -> Stream.concat(Stream.of(phrase), phrase.broader().stream())
                        .flatMap(each -> Stream.ofNullable(bundle.get(each.key())))
                        .findFirst()
                        .orElse(builtIn)));
        return Collections.unmodifiableMap(texts);
    }

    private static Map<String, String> read(String name, String text, Findings findings) {
        Map<String, String> bundle;
        try {
            bundle = parse(text);
        } catch (IllegalArgumentException | IOException e) {
            throw new LoadException(name, "a \\u must be followed by four hex digits; write \\\\ for a backslash");
        }
        bundle.forEach((key, sentence) -> {
            String warning = warning(key, sentence);
            if (warning != null) {
                findings.add(new Finding(Finding.Severity.WARNING, name, positionOf(key, text), warning));
            }
        });
        bundle.values().removeIf(String::isBlank);
        return bundle;
    }

    private static @Nullable String warning(String key, String sentence) {
        String model = Chinese.TEXTS.get(key);
        if (model == null) {
            return "'%s' is not the key of a message, so it is ignored; the nearest is '%s'"
                    .formatted(
                            key,
                            NameSuggestions.nearest(key, Chinese.TEXTS.keySet()).orElseThrow());
        }
        if (sentence.isBlank()) {
            return key + " is empty, so it is ignored; write a message, or remove the line";
        }
        return PLACEHOLDER
                .matcher(sentence)
                .results()
                .map(MatchResult::group)
                .filter(placeholder -> !model.contains(placeholder))
                .findFirst()
                .map(placeholder -> key + " has no value for " + placeholder + ", so that is shown as it is")
                .orElse(null);
    }

    private static Position positionOf(String key, String text) {
        Pattern start = Pattern.compile("\\s*" + Pattern.quote(key) + "([\\s=:].*)?");
        long before = text.lines().takeWhile(start.asMatchPredicate().negate()).count();
        return before < text.lines().count() ? new Position((int) before + 1, 1) : Position.UNKNOWN;
    }

    private static Map<String, String> parse(String text) throws IOException {
        Properties properties = new Properties();
        properties.load(new StringReader(text));
        Map<String, String> bundle = new TreeMap<>();
        properties.forEach((key, sentence) -> bundle.put(key.toString(), sentence.toString()));
        return bundle;
    }
}
