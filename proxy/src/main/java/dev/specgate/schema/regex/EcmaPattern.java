package dev.specgate.schema.regex;

import dev.specgate.work.WorkMeter;
import java.time.Duration;
import java.util.List;

/**
 * A pattern with the meaning that ECMA-262 gives it under the {@code u} flag, or without it if the pattern names a
 * surrogate by itself. Regular patterns take time in proportion to
 * the text; only backreferences, possessives and inner lookarounds need backtracking. Any number of threads may use it.
 */
public final class EcmaPattern {
    private static final int STEPS_OFF_THE_CLOCK = 100_000;
    private static final int STEPS_OFF_THE_CLOCK_PER_BYTE = 8;

    /** All the patterns of one message may take this many times what one search may. */
    private static final int LIMITS_PER_MESSAGE = 5;

    /** Each character earns some more time, so that a large and honest message is not refused for its size. */
    private static final long NANOS_PER_CHARACTER = 200;

    /** Once the time is spent, searches whose work is in proportion to their text still finish. */
    private static final int STEPS_PER_BYTE_WHEN_LATE = 32;

    private final String source;
    private final Regex regex;
    private final Searcher searcher;

    private EcmaPattern(String source, Regex regex, boolean codeUnits) {
        this.source = source;
        this.regex = regex;
        this.searcher = new Searchers.Deferred(
                () -> codeUnits ? CodeUnits.searching(Searchers.of(regex)) : Searchers.of(regex));
    }

    /**
     * Reads a pattern.
     *
     * @throws PatternException if it is malformed, or engines differ on its meaning
     */
    public static EcmaPattern compile(String source) {
        String inCodeUnits = CodeUnits.pattern(source);
        if (inCodeUnits != null) {
            try {
                return new EcmaPattern(source, RegexParser.parse(inCodeUnits), true);
            } catch (PatternException e) {
                // A range between two pairs makes sense only in code points. Any other fault shows again, at its place.
            }
        }
        return new EcmaPattern(source, RegexParser.parse(source), false);
    }

    /** Looks for a match anywhere in the text. The limit applies to work beyond a few steps for each character. */
    public SearchResult find(String text, Duration limit) {
        return find(text, limit, WorkMeter.current());
    }

    /** The searches that share a meter also share a bound on their time. */
    public SearchResult find(String text, Duration limit, WorkMeter meter) {
        byte[] bytes = Utf8.encode(text);
        meter.addPatternNanos(-NANOS_PER_CHARACTER * (text.length() + 1L));
        long nanosLeft = limit.toNanos() * LIMITS_PER_MESSAGE - meter.patternNanos();
        SearchBudget budget = nanosLeft > 0
                ? SearchBudget.of(
                        STEPS_OFF_THE_CLOCK + (long) STEPS_OFF_THE_CLOCK_PER_BYTE * bytes.length,
                        Duration.ofNanos(Math.min(limit.toNanos(), nanosLeft)))
                : SearchBudget.of(STEPS_PER_BYTE_WHEN_LATE * (bytes.length + 8L));
        long start = System.nanoTime();
        SearchResult result = find(bytes, 0, bytes.length, budget);
        meter.addPatternNanos(System.nanoTime() - start);
        return result;
    }

    /**
     * A number of steps for all the searches in some bytes. What the bytes have not earned comes out of their message's
     * time, since a message may hold any number of such texts.
     */
    public static SearchBudget budget(long steps, int bytes, Duration limit) {
        long earned = Math.min(steps, bytes * NANOS_PER_CHARACTER / SearchBudget.NANOS_PER_STEP);
        return SearchBudget.borrowing(earned, steps - earned, limit.toNanos() * LIMITS_PER_MESSAGE);
    }

    /** Looks for a match anywhere in a range of well-formed UTF-8. */
    public SearchResult find(byte[] utf8, int from, int to, SearchBudget budget) {
        return searcher.find(utf8, from, to, budget);
    }

    /** ASCII text matches if it is these runs in a row. There are none if the pattern has another shape. */
    public List<CharacterRun> runs() {
        return CharacterRun.of(regex);
    }

    @Override
    public String toString() {
        return source;
    }
}
