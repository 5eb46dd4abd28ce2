package dev.specgate.loadtest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.Socket;
import java.net.URL;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** What costly requests do to a caller beside them, and how their cost grows with their size. */
final class CostlyTraffic {
    /** Leaves room under the default {@code maxBody} for the last item. */
    private static final int LARGEST = 10 * Workload.MB - 8 * Workload.KB;

    private static final int SECONDS = 4;
    private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(5);
    private static final double WORST_P99_MILLIS = 100;
    private static final int STALLED_UPLOADS = 24;

    /** The heap and the direct memory that the chart's 512 MB give. */
    private static final int MEGABYTES = 200;

    private CostlyTraffic() {}

    /** Requests that should all get one status. */
    private record Kind(String name, Load load, int status) {}

    private record Latency(double p99Millis, long failed) {
        boolean isGood() {
            return failed == 0 && p99Millis <= WORST_P99_MILLIS;
        }

        @Override
        public String toString() {
            return String.format(Locale.ROOT, "%.1f | %d", p99Millis, failed);
        }
    }

    /** What one body costs. The heap counts all that outlived a young collection, and so is an upper bound. */
    private record Cost(double cpuMillis, double heapMegabytes, double heldMegabytes) {
        /** Twice as much for each byte allows for caches and noise; quadratic work would take ten times. */
        boolean isInStepWith(Cost tenth) {
            return cpuMillis <= 20 * tenth.cpuMillis
                    && heapMegabytes <= 20 * Math.max(1, tenth.heapMegabytes)
                    && heldMegabytes <= 20 * Math.max(1, tenth.heldMegabytes);
        }
    }

    static Observed bystander(Bench bench) throws Exception {
        NewTokens tokens = new NewTokens(bench);
        Path spec = bench.file("varied.yaml", Workload.resource("varied.yaml").replace("\ncomponents:\n", """

                  /secured: {post: {security: [{token: []}]}}
                components:
                  securitySchemes: {token: {type: http, scheme: bearer}}
                """));
        Server proxy = Specgate.start(
                        bench,
                        Specgate.JAR,
                        Specgate.memory(MEGABYTES),
                        spec,
                        Nginx.readingUpstream(bench).port(),
                        tokens.flags())
                .server();
        Caller caller = new Caller(proxy);
        VariedBodies.FORMATS.load(Workload.KB).run(bench, proxy, 12);
        timeSmallRequests(proxy);
        await(proxy, false);
        StringBuilder table = new StringBuilder(
                "\n| Beside | Its status | Its requests | p99 ms | Failed |\n| --- | ---: | ---: | ---: | ---: |");
        table.append("\n| Nothing | | | " + timeSmallRequests(proxy) + " |");
        boolean held = true;
        for (Kind kind : costlyKinds(tokens)) {
            int status = caller.send(kind.load);
            int connections = kind.load.tokens() == null ? 4 : Load.CONNECTIONS;
            kind.load.run(bench, proxy, SECONDS, connections);
            // Until its code is compiled, and the last of those requests has been checked.
            await(proxy, false);
            Future<Load.Result> traffic =
                    Caller.inBackground(() -> kind.load.run(bench, proxy, SECONDS + 2, connections));
            await(proxy, true);
            Latency latency = timeSmallRequests(proxy);
            table.append(String.format(
                    Locale.ROOT,
                    "%n| %s | %d | %,d | %s |",
                    kind.name,
                    status,
                    traffic.get().requests(),
                    latency));
            held &= latency.isGood() && status == kind.status;
            await(proxy, false);
        }
        Latency latency = besideStalledUploads(proxy);
        table.append("\n| Stalled uploads | | " + STALLED_UPLOADS + " | " + latency + " |");
        return new Observed(held && latency.isGood(), table.toString());
    }

    /** Busy means that it uses half of its core or more. */
    private static void await(Server proxy, boolean busy) throws IOException, InterruptedException {
        for (int looks = 0; looks < 240; looks++) {
            Duration before = proxy.cpu();
            Thread.sleep(500);
            if ((proxy.cpu().minus(before).toMillis() >= 250) == busy) {
                return;
            }
        }
        throw new IOException("after two minutes specgate is still " + (busy ? "idle" : "busy"));
    }

    private static List<Kind> costlyKinds(NewTokens tokens) {
        Load blankLines = VariedBodies.LINES
                .load(0)
                .withBody("\n".repeat(50 * Workload.MB))
                .withHeader(Load.GZIP);
        return List.of(
                new Kind("Invalid JSON, 10 MB", VariedBodies.invalid(LARGEST), 400),
                new Kind("JSON with a rule on each item, 10 MB", VariedBodies.RULED.load(LARGEST), 200),
                new Kind("XML, 10 MB", VariedBodies.XML.load(LARGEST), 200),
                new Kind("A form, 10 MB", VariedBodies.FORM.load(LARGEST), 200),
                new Kind("A backtracking pattern in a query", Load.get("/search?q=" + "a".repeat(40) + "b"), 400),
                new Kind("A gzip stream of 50 MB of blank lines", blankLines, 200),
                new Kind(
                        "A new ES256 token each time",
                        Load.post("/secured", "application/json", "").withTokens(tokens),
                        200));
    }

    /** Each upload stops just short of its end. Together they are larger than the budget. */
    private static Latency besideStalledUploads(Server proxy) throws Exception {
        byte[] request = ("POST /formats HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: "
                        + LARGEST + "\r\n\r\n" + " ".repeat(LARGEST - 100))
                .getBytes(UTF_8);
        List<Socket> sockets = new ArrayList<>();
        try {
            while (sockets.size() < STALLED_UPLOADS) {
                Socket socket = proxy.connect();
                sockets.add(socket);
                // A write blocks while its upload waits for a turn, and fails when the socket is closed below.
                Future<Socket> unused = Caller.inBackground(() -> {
                    socket.getOutputStream().write(request);
                    return socket;
                });
            }
            Thread.sleep(1000);
            return timeSmallRequests(proxy);
        } finally {
            for (Socket socket : sockets) {
                socket.close();
            }
        }
    }

    /** Times each request from when it was due, so that a stall counts against all the requests that it put off. */
    private static Latency timeSmallRequests(Server proxy) throws IOException {
        URL url = proxy.uri(VariedBodies.FORMATS.path()).toURL();
        byte[] small = VariedBodies.FORMATS.load(Workload.KB).bytes();
        long[] nanos = new long[(int) (TimeUnit.SECONDS.toNanos(SECONDS) / PAUSE_NANOS)];
        long failed = 0;
        long start = System.nanoTime();
        for (int i = 0; i < nanos.length; i++) {
            long due = start + i * PAUSE_NANOS;
            while (System.nanoTime() < due) {
                LockSupport.parkNanos(due - System.nanoTime());
            }
            boolean overdue = System.nanoTime() - due > TimeUnit.SECONDS.toNanos(SECONDS);
            failed += !overdue && post(url, small) == 200 ? 0 : 1;
            nanos[i] = System.nanoTime() - due;
        }
        Arrays.sort(nanos);
        return new Latency(nanos[nanos.length * 99 / 100] / 1e6, failed);
    }

    /** On this thread alone, since the hand-overs of {@link Caller}'s client would be timed too. */
    private static int post(URL url, byte[] json) throws IOException {
        HttpURLConnection connection = (HttpURLConnection) url.openConnection(Proxy.NO_PROXY);
        connection.setDoOutput(true);
        connection.setReadTimeout(60_000);
        connection.setRequestProperty("Content-Type", "application/json");
        connection.getOutputStream().write(json);
        if (connection.getResponseCode() == 200) {
            connection.getInputStream().readAllBytes();
        }
        return connection.getResponseCode();
    }

    static Observed growth(Bench bench) throws Exception {
        // With a young generation this small, whatever a check keeps soon shows in the old one.
        List<String> jvm = List.of("-XX:+UseSerialGC", "-Xms512m", "-Xmx512m", "-Xmn4m", "-XX:MaxTenuringThreshold=1");
        Specgate proxy = Specgate.start(
                bench,
                Specgate.JAR,
                jvm,
                VariedBodies.spec(bench),
                Nginx.readingUpstream(bench).port(),
                List.of());
        Map<String, IntFunction<Load>> kinds = new LinkedHashMap<>();
        kinds.put("JSON", VariedBodies.FORMATS::load);
        kinds.put("Invalid JSON", VariedBodies::invalid);
        kinds.put("JSON with a rule on each item", VariedBodies.RULED::load);
        kinds.put("XML", VariedBodies.XML::load);
        kinds.put("A form", VariedBodies.FORM::load);
        kinds.put("Text", VariedBodies.TEXT::load);
        kinds.put("A multipart upload", VariedBodies.UPLOAD::load);
        kinds.put("JSON Lines", VariedBodies.LINES::load);
        StringBuilder table = new StringBuilder(
                "at 1, 3 and 10 MB\n| Body | Status | CPU ms | Heap MB | Budget MB |\n| --- | --- | --- | --- | --- |");
        boolean held = true;
        for (Map.Entry<String, IntFunction<Load>> kind : kinds.entrySet()) {
            Set<Integer> statuses = new TreeSet<>();
            kind.getValue().apply(Workload.MB).run(bench, proxy.server(), SECONDS, 2);
            List<Cost> costs = new ArrayList<>();
            for (int bytes : List.of(Workload.MB, 3 * Workload.MB, LARGEST)) {
                costs.add(cost(proxy, kind.getValue().apply(bytes), statuses));
            }
            table.append("\n| "
                    + String.join(
                            " | ",
                            kind.getKey(),
                            statuses.toString(),
                            cell(costs, Cost::cpuMillis),
                            cell(costs, Cost::heapMegabytes),
                            cell(costs, Cost::heldMegabytes))
                    + " |");
            held &= costs.get(2).isInStepWith(costs.get(0))
                    && statuses.equals(Set.of(kind.getKey().startsWith("Invalid") ? 400 : 200));
        }
        return new Observed(held, table.toString());
    }

    /** Memory is watched on a request of its own, since reading the metrics costs CPU time too. */
    private static Cost cost(Specgate proxy, Load load, Set<Integer> statuses) throws Exception {
        Caller caller = new Caller(proxy.server());
        String old = "jvm_memory_used_bytes{area=\"heap\",id=\"Tenured Gen\"";
        double before = proxy.metric(old);
        double heap = 0;
        double held = 0;
        Future<Integer> watched = Caller.inBackground(() -> caller.send(load));
        for (boolean done = false; !done; ) {
            done = watched.isDone();
            held = Math.max(held, proxy.metric("specgate_buffered_bytes"));
            heap = Math.max(heap, proxy.metric(old) - before);
        }
        statuses.add(watched.get());
        Duration cpu = proxy.server().cpu();
        int sent = 0;
        for (long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(1); sent < 2 || System.nanoTime() < end; sent++) {
            statuses.add(caller.send(load));
        }
        return new Cost(
                (double) proxy.server().cpu().minus(cpu).toMillis() / sent, heap / Workload.MB, held / Workload.MB);
    }

    private static String cell(List<Cost> costs, ToDoubleFunction<Cost> figure) {
        return costs.stream()
                .map(cost -> String.format(Locale.ROOT, "%.1f", figure.applyAsDouble(cost)))
                .collect(Collectors.joining(", "));
    }
}
