package dev.specgate.schema.slow;

import static java.util.Objects.requireNonNull;

import dev.specgate.document.Position;
import dev.specgate.verdict.ProblemType;
import dev.specgate.verdict.ValueLocation;
import dev.specgate.verdict.Violation;
import dev.specgate.verdict.ViolationCollector;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The violations of one value that its caller will hear of. They wait here until their positions are known. */
final class PendingViolations {
    private final ValueLocation subject;
    private final ViolationCollector collector;
    private final ViolationCollector room;
    private final List<PendingViolation> violations = new ArrayList<>();
    private final Set<List<Object>> said = new HashSet<>();
    private @Nullable ProblemType abandoned;

    PendingViolations(ValueLocation subject, ViolationCollector collector) {
        this.subject = subject;
        this.collector = collector;
        room = collector.trial();
    }

    boolean ignores(PendingViolation pending) {
        return collector.ignores(pending.violation(subject, Position.UNKNOWN, null));
    }

    boolean isFull() {
        return room.isFull() || collector.isFull();
    }

    /** Keeps a violation, unless another schema of the same value has already said the same. */
    void add(PendingViolation pending) {
        Violation violation = pending.violation(subject, Position.UNKNOWN, null);
        if (!isFull() && said.add(List.of(violation.subject(), violation.keyword(), violation.message()))) {
            room.add(violation);
            violations.add(pending);
        }
    }

    /** Ends with a violation that cannot be ignored, because it left the rest unchecked. */
    void abandon(ProblemType problemType, PendingViolation pending) {
        abandoned = problemType;
        violations.add(pending);
    }

    /** For a value that was not read from JSON, and so has no positions. */
    void deliver() {
        deliver(i -> Position.UNKNOWN);
    }

    /** @param offsets where each of some values starts in the text */
    void deliver(ByteBuf text, Function<List<InstanceLocation>, List<Integer>> offsets) {
        if (violations.isEmpty()) {
            return;
        }
        List<InstanceLocation> places = new ArrayList<>();
        violations.forEach(pending -> places.add(pending.place()));
        List<Integer> starts = offsets.apply(places);
        PositionFinder finder = new PositionFinder(text);
        Map<Integer, Position> positions = new HashMap<>();
        new TreeSet<>(starts).forEach(start -> positions.put(start, finder.advanceTo(start)));
        deliver(i -> requireNonNull(positions.get(starts.get(i))));
    }

    private void deliver(IntFunction<Position> positions) {
        for (int i = 0; i < violations.size(); i++) {
            PendingViolation pending = violations.get(i);
            Violation violation =
                    pending.violation(subject, positions.apply(i), pending.via().text());
            if (abandoned != null && i == violations.size() - 1) {
                collector.addUnreadable(abandoned, violation);
            } else {
                collector.add(violation);
            }
        }
    }
}
