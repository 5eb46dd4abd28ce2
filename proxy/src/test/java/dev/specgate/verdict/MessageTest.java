package dev.specgate.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessageTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            at most {limit},    at most 5
            {limit}{limit},     55
            {{limit}},          {5}
            {max_2} of {limit}, {limit} $1 of 5
            {unknown} {} },     {unknown} {} }
            limit} { limit} {,  limit} { limit} {
            """)
    void onlyAKnownNameInBracesIsFilledAndAValueStaysText(String template, String filled) {
        Phrase phrase = () -> template;

        assertThat(phrase.with("limit", 5, "max_2", "{limit} $1").english()).isEqualTo(filled);
    }
}
