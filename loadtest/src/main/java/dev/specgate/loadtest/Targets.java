package dev.specgate.loadtest;

import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Runs scenarios on epoll, each beside one peer, and prints each ratio beside its target. */
@Command(
        name = "targets",
        description = "Compare on epoll, each scenario with one peer, and print the ratios and targets.")
final class Targets implements Callable<Integer> {
    /**
     * One row of the table.
     *
     * @param baseline the valid traffic that it may cost at most {@code ratio} times as much as. If null, the peer is
     *     nginx, and specgate must serve at least {@code ratio} times as many requests in a CPU second.
     * @param ratio zero for a row that is only reported
     */
    private record Target(Scenario scenario, @Nullable Scenario baseline, double ratio) {}

    private static final List<Target> TARGETS = List.of(
            new Target(Scenario.SMALL, null, 0.8),
            new Target(Scenario.FORMATS, null, 0.4),
            new Target(Scenario.DECIMALS, null, 0.3),
            new Target(Scenario.UNIONS, null, 0),
            new Target(Scenario.INDENTED, null, 0),
            new Target(Scenario.LARGE_RESPONSE, null, 0.4),
            new Target(Scenario.UPLOAD, null, 0.6),
            new Target(Scenario.RULE, Scenario.MEDIUM, 1.5),
            new Target(Scenario.MEDIUM_INVALID, Scenario.MEDIUM, 2.5),
            new Target(Scenario.SMALL_INVALID, Scenario.SMALL, 2.5),
            new Target(Scenario.NEW_TOKENS, Scenario.SMALL, 5));

    @Parameters(paramLabel = "SCENARIO", description = "Those rows alone.")
    private List<Scenario> only = List.of();

    @Mixin
    private Rounds rounds = new Rounds(2, 60);

    /** A baseline is kept for the rows after it, since warming up takes longer than measuring. */
    private final Map<Scenario, Contender> running = new EnumMap<>(Scenario.class);

    @Override
    public Integer call() throws IOException, InterruptedException {
        System.out.println(
                "| Scenario | CPU µs | Peer | Peer's CPU µs | Ratio | Range over the rounds | Target | Met |");
        System.out.println("| --- | ---: | --- | ---: | ---: | --- | --- | --- |");
        try (Bench bench = new Bench()) {
            for (Target target : TARGETS) {
                if (only.isEmpty() || only.contains(target.scenario)) {
                    measure(bench, target);
                }
            }
        }
        return 0;
    }

    private void measure(Bench bench, Target target) throws IOException, InterruptedException {
        Scenario baseline = target.baseline;
        Contender ours = specgate(bench, target.scenario);
        Contender peer =
                baseline == null ? ours.nginxBeside(bench, target.scenario.upstream(bench)) : specgate(bench, baseline);
        rounds.run(bench, List.of(ours, peer));
        double[] ratios = baseline == null ? peer.costsOver(ours) : ours.costsOver(peer);
        double ratio = Contender.median(ratios);
        boolean met = baseline == null ? ratio >= target.ratio : ratio <= target.ratio;
        System.out.printf(
                Locale.ROOT,
                "| %s | %,.1f | %s | %,.1f | %.2f | %.2f to %.2f | %s |%n",
                target.scenario.title + (ours.wasCompiling() || peer.wasCompiling() ? " (still compiling)" : ""),
                ours.cpuMicros(),
                baseline == null ? "nginx" : "valid, " + baseline.title,
                peer.cpuMicros(),
                ratio,
                ratios[0],
                ratios[ratios.length - 1],
                target.ratio == 0
                        ? " | "
                        : (baseline == null ? "at least " : "at most ") + target.ratio + (met ? " | yes" : " | no"));
        if (TARGETS.stream().noneMatch(other -> other.baseline == target.scenario)) {
            ours.stop();
        }
    }

    private Contender specgate(Bench bench, Scenario scenario) throws IOException, InterruptedException {
        Contender contender = running.get(scenario);
        if (contender == null) {
            Scenario.Setup setup = scenario.setUp(bench).withFlags("--sockets", "epoll");
            contender = rounds.specgate(bench, scenario.title, Specgate.JAR, setup, scenario.upstream(bench));
            running.put(scenario, contender);
        }
        return contender;
    }
}
