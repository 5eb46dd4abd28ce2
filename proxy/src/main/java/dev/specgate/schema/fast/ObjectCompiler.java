package dev.specgate.schema.fast;

import dev.specgate.schema.fast.json.EncodedKey;
import dev.specgate.schema.fast.json.FastPathBailout;
import dev.specgate.schema.plan.Constraints;
import dev.specgate.schema.plan.DeclaredProperties;
import dev.specgate.schema.plan.Plan;
import dev.specgate.schema.regex.SearchResult;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Builds one scanner from the object keywords of all plans for a value, and from what strict mode declares there. */
final class ObjectCompiler {
    private final CompiledSchemas schemas;
    private final Conjunction all;
    private final @Nullable DeclaredProperties declaredProperties;
    private final Set<String> required = new LinkedHashSet<>();
    private final Set<Constraints.Regex> patterns = new LinkedHashSet<>();
    private final List<Map.Entry<String, List<String>>> dependencies = new ArrayList<>();
    /** Each name that a keyword lists, with the bit that marks it as seen. Only the first 64 get one. */
    private final Map<String, Long> bits = new LinkedHashMap<>();

    ObjectCompiler(CompiledSchemas schemas, Conjunction all, @Nullable DeclaredProperties declaredProperties) {
        this.schemas = schemas;
        this.all = all;
        this.declaredProperties = declaredProperties;
    }

    ObjectScanner compile() {
        gather();
        List<Plan> keys = all.each(constraints -> constraints.objects().propertyNames());
        Map<String, PropertyEntry> listed = new LinkedHashMap<>();
        bits.forEach((name, bit) -> listed.put(
                name,
                new PropertyEntry(
                        schemaOf(
                                name,
                                patterns.stream()
                                        .filter(pattern -> matches(pattern, name))
                                        .toList()),
                        bit,
                        required.contains(name),
                        bit != 0 && keys.isEmpty() ? EncodedKey.of(name) : EncodedKey.NONE,
                        null)));
        return new ObjectScanner(
                listed,
                new UnlistedProperties(List.copyOf(patterns), matched -> schemaOf(null, matched)),
                keys.isEmpty() ? null : schemas.of(keys, null),
                new ObjectScanner.Totals(
                        required.size(),
                        all.least(constraints -> constraints.objects().minProperties()),
                        all.most(constraints -> constraints.objects().maxProperties()),
                        dependencies.stream()
                                .map(dependency -> new ObjectScanner.Dependency(
                                        bitsOf(List.of(dependency.getKey())), bitsOf(dependency.getValue())))
                                .toArray(ObjectScanner.Dependency[]::new)));
    }

    private void gather() {
        List<Constraints.ForObjects> parts = all.each(Constraints::objects);
        for (Constraints.ForObjects objects : parts) {
            required.addAll(objects.required());
            objects.patternProperties().forEach(property -> patterns.add(property.pattern()));
            dependencies.addAll(objects.dependentRequired().entrySet());
        }
        // These come first because they cannot do without a bit.
        for (Map.Entry<String, List<String>> dependency : dependencies) {
            list(dependency.getKey());
            dependency.getValue().forEach(this::list);
        }
        parts.forEach(objects -> objects.properties().keySet().forEach(this::list));
        required.forEach(this::list);
        if (declaredProperties != null) {
            declaredProperties.names().forEach(this::list);
            patterns.addAll(declaredProperties.patterns());
        }
    }

    private void list(String name) {
        bits.putIfAbsent(name, bits.size() < Long.SIZE ? 1L << bits.size() : 0);
    }

    private long bitsOf(List<String> names) {
        long together = 0;
        for (String name : names) {
            long bit = bits.getOrDefault(name, 0L);
            if (bit == 0) {
                throw new FastPathBailout();
            }
            together |= bit;
        }
        return together;
    }

    private static boolean matches(Constraints.Regex pattern, String name) {
        SearchResult match = pattern.compiled().find(name, Duration.ZERO);
        if (match == SearchResult.TIMED_OUT) {
            throw new FastPathBailout();
        }
        return match == SearchResult.YES;
    }

    /** @param name null for one that is not listed */
    private CompiledSchema schemaOf(@Nullable String name, List<Constraints.Regex> matched) {
        List<Constraints.ForObjects> forbidding = all.each(constraints ->
                name != null && constraints.objects().forbidden().containsKey(name) ? constraints.objects() : null);
        if (name != null && !forbidding.stream().allMatch(objects -> objects.mayBeUnset(name))) {
            return CompiledSchema.NEVER;
        }
        List<Plan> plans = MemberPlans.plansFor(
                all,
                constraints -> constraints.objects().plansFor(name, matched::contains),
                constraints -> constraints.objects().unevaluatedProperties(),
                MemberPlans::ofPropertiesVaries);
        if (plans == null) {
            return CompiledSchema.UNSUPPORTED;
        }
        DeclaredProperties below = null;
        if (declaredProperties != null) {
            below = name == null
                    ? declaredProperties.unlistedProperty(matched::contains)
                    : declaredProperties.property(name, matched::contains);
            if (below == null) {
                // Strict mode refuses it. Failing would tell a union that this branch does not match, which may be
                // untrue.
                return CompiledSchema.UNSUPPORTED;
            }
        }
        boolean valued = name != null
                && all.any(constraints -> constraints.objects().valued().contains(name));
        BooleanSupplier takesNull = () -> !valued && schemas.takeNull(plans);
        return forbidding.isEmpty()
                ? schemas.of(plans, below, takesNull)
                : new CompiledSchema(() -> CompiledSchema.Scanners.of(takesNull.getAsBoolean(), null));
    }
}
