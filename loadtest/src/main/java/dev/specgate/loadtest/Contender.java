package dev.specgate.loadtest;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** One proxy under one load, and its measured rounds. */
final class Contender {
    /** The share of a round's CPU time up to which the JIT compiler counts as idle. */
    private static final double IDLE_COMPILER = 0.03;

    /** The JVM optimises a method that each request calls once only after some 15,000 calls. */
    private static final long REQUESTS_TO_WARM_UP = 20_000;

    private record Round(Load.Result result, double cpuMicros, double compilerShare) {}

    final String name;
    private final Server server;
    private final Load load;
    private final double refusedShare;
    private final List<Round> rounds = new ArrayList<>();
    private boolean warm;

    /** Takes the share of requests that it should refuse, so that a proxy which does something else is noticed. */
    Contender(String name, Server server, Load load, double refusedShare) {
        this.name = name;
        this.server = server;
        this.load = load;
        this.refusedShare = refusedShare;
    }

    /** Runs until, for two rounds in a row, the JIT compiler is idle and the cost falls by under 3%. Forgets all rounds. */
    void warmUp(Bench bench, int seconds, int mostSeconds) throws IOException, InterruptedException {
        double best = Double.MAX_VALUE;
        long requests = 0;
        for (int spent = 0, level = 0; !warm && level < 2 && spent < mostSeconds; spent += seconds) {
            Round round = run(bench, seconds);
            requests += round.result().requests();
            boolean settled = requests >= REQUESTS_TO_WARM_UP
                    && round.compilerShare() <= IDLE_COMPILER
                    && round.cpuMicros() >= best * 0.97;
            level = settled ? level + 1 : 0;
            best = Math.min(best, round.cpuMicros());
        }
        warm = true;
        rounds.clear();
    }

    /** nginx under the same load. It needs no warm-up. */
    Contender nginxBeside(Bench bench, Server upstream) throws IOException, InterruptedException {
        Load same = load.tokens() == null
                ? load
                : load.withHeader("Authorization: Bearer " + load.tokens().next())
                        .withTokens(null);
        Contender nginx = new Contender("nginx", Nginx.proxy(bench, upstream), same, 0);
        nginx.warm = true;
        return nginx;
    }

    void measure(Bench bench, int seconds) throws IOException, InterruptedException {
        rounds.add(run(bench, seconds));
    }

    /** For each round, this one's CPU time per request divided by the other's, from least to greatest. */
    double[] costsOver(Contender other) {
        return IntStream.range(0, rounds.size())
                .mapToDouble(
                        i -> rounds.get(i).cpuMicros() / other.rounds.get(i).cpuMicros())
                .sorted()
                .toArray();
    }

    boolean wasCompiling() {
        return median(Round::compilerShare) > IDLE_COMPILER;
    }

    double cpuMicros() {
        return median(Round::cpuMicros);
    }

    /** Cells for requests per second, CPU per request, p50, p99 and memory. */
    String cells() throws IOException {
        return String.format(
                Locale.ROOT,
                "%,.0f | %,.1f | %.1f | %.1f | %d",
                median(round -> round.result().requests() * 1e6 / round.result().micros()),
                cpuMicros(),
                median(round -> round.result().p50Micros() / 1000.0),
                median(round -> round.result().p99Micros() / 1000.0),
                server.residentMegabytes());
    }

    void stop() throws InterruptedException {
        server.stop();
    }

    private Round run(Bench bench, int seconds) throws IOException, InterruptedException {
        Duration before = server.cpu();
        Duration compiled = server.compilerCpu();
        Load.Result result = load.run(bench, server, seconds);
        double expected = result.requests() * refusedShare;
        double slack = refusedShare == 0 || refusedShare == 1 ? 0 : Load.CONNECTIONS;
        if (result.broken() > 0 || Math.abs(result.refused() - expected) > slack) {
            throw new IOException(name + " did not answer as it should: " + result);
        }
        double nanos = (double) server.cpu().minus(before).toNanos();
        return new Round(
                result,
                nanos / 1000 / result.requests(),
                server.compilerCpu().minus(compiled).toNanos() / nanos);
    }

    private double median(ToDoubleFunction<Round> figure) {
        return median(rounds.stream().mapToDouble(figure).sorted().toArray());
    }

    static double median(double[] sorted) {
        return sorted[sorted.length / 2];
    }
}
