package dev.specgate.schema.plan;

import dev.specgate.document.Node;
import dev.specgate.spec.SchemaGraph;
import java.util.List;
import java.util.Set;

/**
 * One node of the graph. The graph may have cycles, but each passes through a property or an item, so plans are equal
 * only to themselves. One schema may give several plans, since its meaning depends on what stands beside it. Plans do
 * not change once the {@link Planner} has returned them.
 */
public final class Plan {
    private final Node source;
    private Constraints constraints = Constraints.NONE;

    Plan(Node source) {
        this.source = source;
    }

    Plan define(Constraints defined) {
        constraints = defined;
        return this;
    }

    /** The schema that this came from. */
    public Node source() {
        return source;
    }

    public Constraints constraints() {
        return constraints;
    }

    /** This plan and those that it includes through references and {@code allOf}, nearest first. */
    public Set<Plan> withIncluded() {
        return constraints.inPlace().all().isEmpty()
                ? Set.of(this)
                : SchemaGraph.closure(List.of(this), Plan::included);
    }

    /** Those that it includes directly. */
    public List<Plan> included() {
        return constraints.inPlace().all().stream().map(Constraints.Link::plan).toList();
    }

    @Override
    public String toString() {
        return source.location();
    }
}
