package dev.specgate.schema.fast;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.specgate.spec.TestSpecs;
import dev.specgate.verdict.Direction;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The slow tier, which has no shortcuts, gives the answers. */
class ShortcutTest {
    /** A set of characters as a pattern writes it, and some that it holds. */
    private record CharacterSet(String source, String members) {}

    private static final List<CharacterSet> SETS = List.of(
            new CharacterSet("a", "a"),
            new CharacterSet("-", "-"),
            new CharacterSet("\\d", "059"),
            new CharacterSet("[A-Z]", "AMZ"),
            new CharacterSet("\\w", "az0_Z"),
            new CharacterSet("[acegikmo]", "acmo"),
            new CharacterSet("[^a]", "b \"\\é\n\u007f"),
            new CharacterSet(".", "a\"\\字~"));
    private static final String STRAYS = "a-0/:@[`{\"\\\n é\u007f";

    private final Random random = new Random(1);

    @Test
    void aPatternOfRunsMatchesWhatItsAutomatonMatches() {
        int accepted = 0;
        for (int schema = 0; schema < 400; schema++) {
            StringBuilder pattern = new StringBuilder(random.nextInt(10) == 0 ? "(?i)^" : "^");
            List<StringBuilder> texts =
                    Stream.generate(StringBuilder::new).limit(30).toList();
            for (int runs = random.nextInt(5); runs > 0; runs--) {
                CharacterSet set = SETS.get(random.nextInt(SETS.size()));
                int min = random.nextInt(4) * random.nextInt(7);
                int max = min + random.nextInt(3) * random.nextInt(6);
                pattern.append("(?:%s{%d,%s})".formatted(set.source, min, random.nextInt(4) == 0 ? "" : max));
                for (StringBuilder text : texts) {
                    int slip = random.nextInt(8) == 0 ? random.nextInt(-1, 2) : 0;
                    for (int count = random.nextInt(min, max + 1) + slip; count > 0; count--) {
                        text.append(oneOf(random.nextInt(60) == 0 ? STRAYS : set.members));
                    }
                }
            }
            String lengths = random.nextInt(4) == 0 ? ", minLength: 4, maxLength: 12" : "";
            Tiers tiers = tiers("{type: string, pattern: " + quoted(pattern + "$") + lengths + "}");
            for (StringBuilder text : texts) {
                accepted += agree(tiers, pattern.toString(), quoted(text.toString())) ? 1 : 0;
            }
        }
        assertThat(accepted).isBetween(4000, 11_000);
    }

    @Test
    void everyKeywordOnAValueCountsAndEveryWayToWriteIt() {
        String uuid = "123e4567-e89b-12d3-a456-426614174000";
        List<String> schemas = List.of(
                "{type: string}",
                "{type: [string, integer], minLength: 2, maxLength: 2, minimum: 7}",
                "{enum: [a, ab, abc, '', é, 7]}",
                "{enum: [ab, abc], maxLength: 2}",
                "{enum: [ab, abc], pattern: '^ab$'}",
                "{type: string, allOf: [{pattern: '^a\\w+$'}, {pattern: '^\\w{2}$'}]}",
                "{type: string, format: uuid}",
                "{type: string, format: uuid, maxLength: 35}",
                "{type: string, format: uuid, pattern: '^\\d+$'}",
                "{type: string, format: date}",
                "{type: string, format: date-time, minLength: 21}",
                "{type: integer}",
                "{type: integer, minimum: 7, exclusiveMaximum: 9999999}",
                "{type: integer, multipleOf: 7}",
                "{type: integer, enum: [7]}",
                "{type: number, multipleOf: 1}");
        List<String> values = List.of(("\"\" \"a\" \"ab\" \"abc\" \"a\\u0062\" \"é\" \"éa\" \"ab xab\" null true [] {}"
                        + " \"U\" \"U0\" \"U xU\" \"2024-02-29\" \"2024-02-29T10:00:00Z\" \"2024-02-29T10:00:00.Z\""
                        + " \"2024-02-29T10:00:00.12345678Z\" \"2024-02-29T10:00:00.123456789012Z\""
                        + " 0 00 07 6 7 -7 7.0 7.5 7e0 7E1 7e-1 7. 7x 9999998 9999999 12345678 123456789")
                .replace("U", uuid)
                .split(" "));
        for (String schema : schemas) {
            Tiers tiers = tiers("{type: array, items: " + schema + "}");
            values.forEach(value -> agree(tiers, schema, "[" + value + "]"));
        }
    }

    @Test
    void aDecimalOfAnyLengthIsHeldToItsBoundsAndItsSyntax() {
        int accepted = 0;
        for (String bounds : List.of(
                "",
                "minimum: -180, maximum: 180",
                "exclusiveMinimum: 0, exclusiveMaximum: 1",
                "minimum: -9.5, maximum: -0.5",
                "minimum: 1.1, maximum: 1.9",
                "minimum: 99999.5")) {
            Tiers tiers = tiers("{type: array, items: {type: number, " + bounds + "}}");
            for (int i = 0; i < 3000; i++) {
                StringBuilder number = new StringBuilder(random.nextBoolean() ? "-" : "")
                        .append(random.nextBoolean() ? digits(random.nextInt(10)) : random.nextInt(3) * 90)
                        .append('.')
                        .append(digits(random.nextInt(24)));
                if (random.nextInt(4) == 0) {
                    number.insert(random.nextInt(number.length() + 1), oneOf("-+. ,/:é"));
                } else if (random.nextInt(8) == 0) {
                    number.append(oneOf("eE")).append(random.nextInt(-2, 3));
                }
                accepted += agree(tiers, bounds, "[" + number + "]") ? 1 : 0;
            }
        }
        assertThat(accepted).isBetween(3000, 9000);
    }

    private String digits(int count) {
        return Stream.generate(() -> String.valueOf(oneOf("00159")))
                .limit(count)
                .collect(Collectors.joining());
    }

    private static boolean agree(Tiers tiers, String schema, String json) {
        byte[] bytes = json.getBytes(UTF_8);
        boolean valid = tiers.violations(bytes).isEmpty();
        assertThat(tiers.fastAccepts(bytes)).as("%s for %s", json, schema).isEqualTo(valid);
        return valid;
    }

    private char oneOf(String characters) {
        return characters.charAt(random.nextInt(characters.length()));
    }

    private static String quoted(String text) {
        return TextNode.valueOf(text).toString();
    }

    private static Tiers tiers(String schema) {
        return Tiers.of(TestSpecs.schema("3.1.0", schema, "Unused: {}"), Direction.REQUEST, false);
    }
}
