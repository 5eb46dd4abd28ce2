package dev.specgate.schema.slow;

import dev.specgate.document.Node;
import dev.specgate.schema.plan.Plan;
import dev.specgate.verdict.CustomPhrase;
import dev.specgate.verdict.Message;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the owner's message for a violation. Where a schema is used beats where it is defined. */
final class CustomMessages {
    private CustomMessages() {}

    /** @param open the frames that are under way, outermost first */
    static PendingViolation reword(PendingViolation pending, List<EvaluationFrame> open) {
        if (pending.message().phrase() instanceof CustomPhrase) {
            return pending;
        }
        for (Node schema : candidates(pending, open)) {
            Message own = CustomPhrase.find(schema, pending.keyword(), pending.message(), pending.source());
            if (own != null) {
                return new PendingViolation(
                        pending.place(), pending.missing(), pending.keyword(), own, pending.source(), pending.via());
            }
        }
        return pending;
    }

    private static List<Node> candidates(PendingViolation pending, List<EvaluationFrame> open) {
        List<Plan> applied = new ArrayList<>();
        for (EvaluationFrame frame : open) {
            if (frame.place().equals(pending.place())) {
                applied.add(frame.plan());
            }
        }
        Set<Plan> family = withIncluded(applied);
        List<Node> candidates = new ArrayList<>();
        if (pending.missing() != null) {
            List<Plan> ofProperty = family.stream()
                    .flatMap(plan -> Stream.ofNullable(
                            plan.constraints().objects().properties().get(pending.missing())))
                    .toList();
            withIncluded(ofProperty).forEach(plan -> candidates.add(plan.source()));
        }
        // A schema beside the broken one that has the keyword itself speaks of its own limit.
        for (Plan plan : family) {
            if (applied.contains(plan) || !plan.source().has(pending.keyword())) {
                candidates.add(plan.source());
            }
        }
        Node holder = pending.source() == null ? null : pending.source().parent();
        if (holder != null) {
            candidates.add(holder);
        }
        return candidates;
    }

    /** Each plan, followed by those that it includes, nearest first. */
    private static Set<Plan> withIncluded(List<Plan> plans) {
        Set<Plan> found = new LinkedHashSet<>();
        plans.forEach(plan -> found.addAll(plan.withIncluded()));
        return found;
    }
}
