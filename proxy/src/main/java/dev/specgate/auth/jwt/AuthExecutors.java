package dev.specgate.auth.jwt;

import dev.specgate.auth.AuthPhrase;
import dev.specgate.auth.SchemeResult;
import dev.specgate.work.FairExecutor;
import dev.specgate.work.ResultBatch;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.internal.ThreadExecutorMap;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The threads and the clock that all authenticators share, so that no event loop fetches keys or checks signatures. */
public final class AuthExecutors implements AutoCloseable {
    /** At most half of the cores check signatures, so a flood of forged tokens leaves room for cached ones. */
    static final int VERIFYING_THREADS = Math.max(1, Runtime.getRuntime().availableProcessors() / 2);

    private static final SchemeResult BUSY = new SchemeResult.Undecided(AuthPhrase.BUSY);

    private final InstantSource clock;
    private final Duration fetchTimeout;
    private final FairExecutor verifiers;
    private final ResultBatch verdicts;
    private final ExecutorService fetchers = Executors.newCachedThreadPool(daemons("specgate-keys"));
    private final LongAdder succeeded = new LongAdder();
    private final LongAdder failed = new LongAdder();

    public AuthExecutors(InstantSource clock, Duration fetchTimeout, int maxWaitingTokens) {
        this.clock = clock;
        this.fetchTimeout = fetchTimeout;
        this.verifiers = new FairExecutor(
                VERIFYING_THREADS, daemons("specgate-tokens"), maxWaitingTokens, Duration.ofNanos(Long.MAX_VALUE));
        this.verdicts = new ResultBatch(Duration.ofMillis(2), verifiers::hasWaiting);
    }

    public static ThreadFactory daemons(String name) {
        return new DefaultThreadFactory(name, true);
    }

    long now() {
        return clock.millis();
    }

    Duration fetchTimeout() {
        return fetchTimeout;
    }

    /** Runs a check off the caller's thread, and waits for whatever that check waits for. */
    CompletableFuture<SchemeResult> verify(InetSocketAddress client, Supplier<SchemeResult> check) {
        CompletableFuture<CompletableFuture<SchemeResult>> told = new CompletableFuture<>();
        Executor caller = Objects.<Executor>requireNonNullElse(ThreadExecutorMap.currentExecutor(), Runnable::run);
        Runnable work = () -> {
            // Within a stage, so that a check which throws fails its future.
            CompletableFuture<SchemeResult> result = CompletableFuture.completedFuture(check)
                    .thenCompose(each -> each.get().settled());
            verdicts.add(caller, () -> told.complete(result));
        };
        try {
            verifiers.execute(client, 1, work, () -> told.complete(BUSY.settled()));
            return told.thenCompose(verdict -> verdict);
        } catch (RejectedExecutionException e) {
            return BUSY.settled();
        }
    }

    /** Reports once, even if a provider drips bytes for ever: discovery and keys each get the timeout, with one to spare. */
    @SuppressWarnings("FutureReturnValueIgnored") // Both results go to the callback.
    void fetch(KeyLocation location, BiConsumer<@Nullable KeySet, @Nullable Throwable> done) {
        try {
            CompletableFuture.supplyAsync(() -> location.fetch(fetchTimeout), fetchers)
                    .orTimeout(3 * fetchTimeout.toMillis(), TimeUnit.MILLISECONDS)
                    .whenComplete(done);
        } catch (RejectedExecutionException e) {
            done.accept(null, e);
        }
    }

    void countFetch(boolean success) {
        (success ? succeeded : failed).increment();
    }

    public long fetches(boolean success) {
        return (success ? succeeded : failed).sum();
    }

    /** Tokens that are already waiting still get their verdicts. */
    @Override
    public void close() {
        verifiers.close();
        fetchers.shutdownNow();
    }
}
