package dev.specgate.schema.fast;

import dev.specgate.schema.format.ScannedFormat;
import dev.specgate.schema.format.Swar;
import dev.specgate.schema.regex.CharacterRun;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Matches a pattern's runs eight bytes at a time, where an automaton takes one. It knows only the ASCII that JSON does
 * not escape, and never gives a character back, so it may miss a match but never finds a false one.
 */
final class RunMatcher {
    private static final int MOST_RUNS = 16;
    private static final int MOST_RANGES = 6;

    /** Added to a byte, these two differ in their high bit if it is in the range. {@code next} is of the same set. */
    private record Range(
            long fromFirst, long pastLast, @Nullable Range next) {}

    private final long fromFirst;
    private final long pastLast;
    private final @Nullable Range further;
    private final int min;
    private final int max;
    private final @Nullable RunMatcher next;

    private RunMatcher(Range ranges, CharacterRun run, @Nullable RunMatcher next) {
        this.fromFirst = ranges.fromFirst;
        this.pastLast = ranges.pastLast;
        this.further = ranges.next;
        this.min = run.min();
        this.max = run.max();
        this.next = next;
    }

    static @Nullable RunMatcher of(List<CharacterRun> runs) {
        RunMatcher matcher = null;
        for (int i = runs.size() - 1; i >= 0; i--) {
            Range ranges = rangesOf(runs.get(i));
            if (ranges == null || i >= MOST_RUNS) {
                return null;
            }
            matcher = new RunMatcher(ranges, runs.get(i), matcher);
        }
        return matcher;
    }

    private static @Nullable Range rangesOf(CharacterRun run) {
        Range ranges = null;
        int count = 0;
        for (int first = ' '; first < 0x80; first++) {
            int past = first;
            while (past < 0x80 && past != '"' && past != '\\' && run.set().test(past)) {
                past++;
            }
            if (past > first) {
                ranges = new Range((0x80 - first) * Swar.EACH, (0x80 - past) * Swar.EACH, ranges);
                count++;
                first = past;
            }
        }
        return count <= MOST_RANGES ? ranges : null;
    }

    /** The index after the last run, or {@link ScannedFormat#NONE}. A byte that is in no run must follow. */
    int end(byte[] text, int from) {
        int at = from;
        RunMatcher run = this;
        int start = at;
        while (true) {
            long word = Swar.at(text, at);
            long inside = (word + run.fromFirst) ^ (word + run.pastLast);
            for (Range range = run.further; range != null; range = range.next) {
                inside |= (word + range.fromFirst) ^ (word + range.pastLast);
            }
            long outside = (~inside | word) & Swar.HIGH_BITS;
            if (outside == 0) {
                at += Long.BYTES;
                continue;
            }
            at += Swar.firstSet(outside);
            if (at - start < run.min) {
                return ScannedFormat.NONE;
            }
            if (run.min == run.max || at - start > run.max) {
                at = start + run.max;
            }
            start = at;
            run = run.next;
            if (run == null) {
                return at;
            }
        }
    }
}
