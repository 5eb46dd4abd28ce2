package dev.specgate.work;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BooleanSupplier;

/**
 * Hands over the results of short jobs several at a time while more jobs are waiting. Waking an event loop for each
 * costs two switches of thread, and cold caches after both.
 */
public final class ResultBatch {
    private final long longestNanos;
    private final BooleanSupplier jobsWait;
    private Map<Executor, List<Runnable>> handOvers = new HashMap<>();
    private long beganNanos;

    /**
     * Starts an empty one.
     *
     * @param longest how long a result may be held, not counting the job that is running by then
     * @param jobsWait whether a job has yet to start, and so is sure to call {@link #add}
     */
    public ResultBatch(Duration longest, BooleanSupplier jobsWait) {
        this.longestNanos = longest.toNanos();
        this.jobsWait = jobsWait;
    }

    /** Runs a finished job's hand-over on the thread that waits for it, now or at the end of a later job. */
    public void add(Executor thread, Runnable handOver) {
        Map<Executor, List<Runnable>> due;
        synchronized (this) {
            long now = System.nanoTime();
            beganNanos = handOvers.isEmpty() ? now : beganNanos;
            handOvers.computeIfAbsent(thread, unused -> new ArrayList<>()).add(handOver);
            if (now - beganNanos < longestNanos && jobsWait.getAsBoolean()) {
                return;
            }
            due = handOvers;
            handOvers = new HashMap<>();
        }
        due.forEach((each, own) -> {
            Runnable all = () -> own.forEach(Runnable::run);
            try {
                each.execute(all);
            } catch (RejectedExecutionException stopped) {
                all.run();
            }
        });
    }
}
