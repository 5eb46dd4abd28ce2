package dev.specgate.gateway.reload;

import dev.specgate.auth.requirement.Authenticators;
import dev.specgate.config.Flags;
import dev.specgate.config.Settings;
import dev.specgate.config.SettingsReader;
import dev.specgate.document.Finding;
import dev.specgate.document.Findings;
import dev.specgate.document.Inputs;
import dev.specgate.document.LoadException;
import dev.specgate.document.UnreachableException;
import dev.specgate.gateway.Threads;
import dev.specgate.gateway.filter.MemoryBudget;
import dev.specgate.gateway.filter.Workers;
import dev.specgate.gateway.pipeline.RequestContext;
import dev.specgate.gateway.pipeline.SharedResources;
import dev.specgate.gateway.snapshot.Api;
import dev.specgate.gateway.snapshot.ApiCompiler;
import dev.specgate.gateway.snapshot.CoveredApis;
import dev.specgate.gateway.snapshot.Gateway;
import dev.specgate.gateway.snapshot.MockResponder;
import dev.specgate.gateway.traffic.TrafficTap;
import dev.specgate.telemetry.ExchangeLog;
import dev.specgate.telemetry.ExchangeRecord;
import dev.specgate.telemetry.Labels;
import dev.specgate.telemetry.Metrics;
import dev.specgate.telemetry.Timeline;
import dev.specgate.telemetry.coverage.CoveredApi;
import dev.specgate.telemetry.coverage.LiveCoverage;
import io.netty.buffer.PooledByteBufAllocator;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Holds the current snapshot. A reload builds the next one in the background and swaps it in, or keeps the last good one. */
public final class LiveGateway implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LiveGateway.class);
    private static final long POLL_MILLIS = 250;

    /** The first requests on a snapshot are its slowest, and should not also share the CPU with the search for warnings. */
    private static final long LINT_DELAY_MILLIS = 500;

    private final Flags flags;
    private final Settings atStart;
    private final Metrics metrics;
    private final MockResponder.Factory mockFactory;
    private final ApiCompiler.Purpose purpose;
    private final ExchangeObserver observer;
    private final ExchangeLog log = new ExchangeLog();
    private final LiveCoverage coverage = new LiveCoverage();
    private final Timeline timeline = new Timeline();
    private final TrafficTap tap = new TrafficTap();
    private final Authenticators authenticators = new Authenticators();
    private final Workers.Pool workers = new Workers.Pool();
    private final ScheduledExecutorService specThread =
            Executors.newSingleThreadScheduledExecutor(Threads.named("reload"));
    /** Apart from the specs' thread, which a slow URL or a large spec can hold for a long time. */
    private final ScheduledExecutorService keyThread =
            Executors.newSingleThreadScheduledExecutor(Threads.named("reload-keys"));

    private final ExecutorService linter = new ThreadPoolExecutor(
            0,
            1,
            1,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(1),
            Threads.named("lint"),
            new ThreadPoolExecutor.DiscardOldestPolicy());
    private final BudgetKeeper memory;
    private final SharedResources shared;
    private final KeyFiles keyFiles;
    private final Reloader reloader;
    private volatile Gateway current;
    private volatile boolean hasBeenReady;
    private Inputs lastGood = new Inputs();
    private List<Finding> warnings = List.of();

    /**
     * Loads for the first time. If a spec's URL does not answer, it starts unready and keeps asking.
     *
     * @throws LoadException if the flags, the config or a spec cannot be used
     */
    public LiveGateway(Flags flags, Metrics metrics, MockResponder.Factory mockFactory) {
        this(flags, metrics, mockFactory, ApiCompiler.Purpose.SERVE, ExchangeObserver.NONE);
    }

    /** For a gateway inside a Java test. */
    public LiveGateway(
            Flags flags,
            Metrics metrics,
            MockResponder.Factory mockFactory,
            ApiCompiler.Purpose purpose,
            ExchangeObserver observer) {
        this.purpose = purpose;
        this.observer = observer;
        this.mockFactory = mockFactory;
        this.flags = flags;
        this.metrics = metrics;
        Inputs inputs = new Inputs();
        this.atStart = SettingsReader.read(flags, inputs);
        this.memory = new BudgetKeeper(atStart.limits());
        this.shared = new SharedResources(memory.budget(), PooledByteBufAllocator.DEFAULT, workers, this::record);
        this.keyFiles = new KeyFiles(metrics);
        UnreachableException unreachable = null;
        try {
            current = compile(atStart, inputs);
        } catch (UnreachableException e) {
            unreachable = e;
            inputs.takeReloadables();
            current = Gateway.waiting(atStart, inputs);
        }
        swapIn(current, inputs);
        this.reloader = new Reloader(inputs, this::pace);
        if (unreachable != null) {
            reloader.failed(unreachable, inputs);
        }
    }

    /** Begins what runs in the background: key fetches, warnings and the watch for changes. */
    public void start() {
        memory.report(metrics);
        memory.fit(current, lastGood.specCharacters());
        metrics.gauge(
                "specgate.last.reload.successful",
                "1 unless the latest edit was refused",
                () -> lastReload().errors().isEmpty() ? 1 : 0);
        for (boolean succeeded : List.of(true, false)) {
            metrics.counter(
                    "specgate.key.fetches",
                    "Fetches of signing keys",
                    authenticators,
                    source -> source.keyFetches(succeeded),
                    "result",
                    succeeded ? "success" : "failure");
        }
        reloader.latest().errors().forEach(error -> LOG.warn("{}; unready until it answers", error));
        activate();
        repeat(specThread, () -> {
            if (reloader.isDue()) {
                reload();
            }
        });
        repeat(keyThread, () -> {
            keyFiles.poll();
            log.reportDropped();
        });
    }

    /** Whether specs and keys have been loaded. A reload that adds an issuer whose keys are missing does not undo it. */
    public boolean isReady() {
        if (!hasBeenReady && current.isReady()) {
            hasBeenReady = true;
        }
        return hasBeenReady;
    }

    public Gateway current() {
        return current;
    }

    public LiveCoverage coverage() {
        return coverage;
    }

    public TrafficTap tap() {
        return tap;
    }

    public Timeline timeline() {
        return timeline;
    }

    /** The time of the latest attempt, and the errors of all that is refused now. */
    public Reload lastReload() {
        List<Reload> all = Stream.concat(Stream.of(reloader.latest()), keyFiles.latest().stream())
                .toList();
        return new Reload(
                Collections.max(all.stream().map(Reload::time).toList()),
                all.stream().flatMap(each -> each.errors().stream()).distinct().toList());
    }

    /** Starts a request on the current snapshot. */
    public RequestContext open(RequestContext.Arrival arrival) {
        RequestContext context = new RequestContext(current, shared, arrival);
        observer.opened(arrival.head(), context);
        return context;
    }

    /** Reloads in the background, whether or not anything has changed. */
    public void requestReload() {
        keyThread.execute(keyFiles::reloadNow);
        specThread.execute(this::reload);
    }

    public MemoryBudget budget() {
        return memory.budget();
    }

    private void record(ExchangeRecord exchange) {
        long now = System.currentTimeMillis();
        timeline.record(exchange, now);
        coverage.record(exchange, now);
        metrics.record(exchange);
        log.record(exchange);
        observer.recorded(exchange);
    }

    /** An executor never again runs a task that has thrown. */
    private static void repeat(ScheduledExecutorService thread, Runnable look) {
        Runnable guarded = () -> {
            try {
                try {
                    look.run();
                } catch (RuntimeException | LinkageError e) {
                    LOG.error("Could not look for changes", e);
                }
            } catch (OutOfMemoryError e) {
                // Even a log line needs memory. The next look comes soon.
            }
        };
        Future<?> unused = thread.scheduleWithFixedDelay(guarded, POLL_MILLIS, POLL_MILLIS, TimeUnit.MILLISECONDS);
    }

    private Reloader.Pace pace() {
        return current.isLoaded() ? Reloader.Pace.serving(current.settings().poll()) : Reloader.Pace.UNREADY;
    }

    private void reload() {
        Inputs inputs = new Inputs(lastGood, characters -> memory.lendFor(lastGood.specCharacters() + characters));
        boolean first = !current.isLoaded();
        Reloader.Result result = reloader.attempt(inputs, () -> {
            try {
                load(inputs);
            } finally {
                memory.endLoan();
            }
        });
        if (result == Reloader.Result.LOADED) {
            memory.fit(current, lastGood.specCharacters());
            if (!first) {
                metrics.reloaded(true);
            }
            LOG.info("{} {} operations", first ? "Loaded" : "Reloaded:", current.operationCount());
        } else if (result == Reloader.Result.FAILED) {
            metrics.reloaded(false);
            reloader.latest().errors().forEach(error -> LOG.error("{}", error));
            LOG.error(
                    "{}{}",
                    first ? "Still unready" : "Reload failed; the last good version keeps serving",
                    reloader.willRetry() ? ", and it will be tried again" : "");
        }
    }

    private void load(Inputs inputs) {
        Gateway before = current;
        Settings settings = SettingsReader.read(flags, inputs);
        Gateway next = compile(settings, inputs);
        LostOperations.refuseLossOfAll(before, next);
        // No probe may have asked yet.
        if (before.isReady()) {
            hasBeenReady = true;
        }
        swapIn((next.tls() == null) == (before.tls() == null) ? next : next.withTlsOf(before), inputs);
        activate();
        RestartSettings.warnOfChanges(atStart, settings);
        LostOperations.warnOfLargeLoss(before, next);
    }

    private void swapIn(Gateway next, Inputs inputs) {
        Set<Labels> labels = next.labels();
        List<CoveredApi> watched = CoveredApis.of(next);
        keyFiles.follow(inputs, next.tlsFiles(), () -> {
            coverage.follow(watched);
            metrics.follow(labels, next.settings().histograms());
            current = next;
        });
        lastGood = inputs;
    }

    private Gateway compile(Settings settings, Inputs inputs) {
        Findings findings = new Findings();
        Gateway gateway =
                Gateway.compile(settings, new ApiCompiler(authenticators, mockFactory, purpose), inputs, findings);
        warnings = findings.warnings();
        return gateway;
    }

    private void activate() {
        Gateway gateway = current;
        log.configure(gateway.settings().log());
        authenticators.activate(gateway.apis().stream().map(Api::authenticator).toList());
        SpecWarnings.log(warnings);
        linter.execute(() -> {
            try {
                Thread.sleep(LINT_DELAY_MILLIS);
                SpecWarnings.lookFurther(gateway);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            } catch (OutOfMemoryError e) {
                LOG.info("There was no memory to look for more warnings; 'specgate check' lists them all");
            }
        });
    }

    @Override
    public void close() {
        specThread.shutdownNow();
        keyThread.shutdownNow();
        linter.shutdownNow();
        workers.close();
        authenticators.close();
        log.reportDropped();
    }
}
