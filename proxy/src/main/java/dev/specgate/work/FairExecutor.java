package dev.specgate.work;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * Runs jobs by weighted fair queueing. Each client address gets an equal share of the threads, which its connections
 * divide. So a cheap job passes costly ones, a flood delays mostly its sender, and every job gets its turn.
 */
public final class FairExecutor implements AutoCloseable {
    /** @param due when it would end, on a clock that counts cost */
    private record Job(
            long due,
            long number,
            long queuedNanos,
            InetSocketAddress client,
            Runnable work,
            @Nullable Runnable shed) {}

    private static final Comparator<Job> ORDER =
            Comparator.comparingLong(Job::due).thenComparingLong(Job::number);

    private final ExecutorService threads;
    private final int capacity;
    private final long patienceNanos;
    private final TreeSet<Job> queue = new TreeSet<>(ORDER);
    private final TreeSet<Job> sheddable = new TreeSet<>(ORDER);
    private final Map<InetSocketAddress, TreeSet<Job>> byConnection = new HashMap<>();
    private final Map<InetAddress, Integer> connections = new HashMap<>();
    private long now;
    private long submitted;

    /** Of the jobs that may be shed, at most {@code capacity} wait, and none starts later than {@code patience}. */
    public FairExecutor(int threads, ThreadFactory factory, int capacity, Duration patience) {
        this.threads = Executors.newFixedThreadPool(threads, factory);
        this.capacity = capacity;
        this.patienceNanos = patience.toNanos();
    }

    /**
     * Queues a job.
     *
     * @param shed runs in its place if the threads fall behind; null if the job must run
     */
    public void execute(InetSocketAddress client, long cost, Runnable work, @Nullable Runnable shed) {
        Job dropped = null;
        synchronized (this) {
            if (shed == null || sheddable.size() < capacity) {
                threads.execute(this::runNext);
            }
            add(client, cost, work, shed);
            if (sheddable.size() > capacity) {
                dropped = remove(sheddable.last());
            }
        }
        if (dropped != null && dropped.shed() != null) {
            dropped.shed().run();
        }
    }

    /** Whether a job has yet to start. */
    public synchronized boolean hasWaiting() {
        return !queue.isEmpty();
    }

    private void add(InetSocketAddress client, long cost, Runnable work, @Nullable Runnable shed) {
        TreeSet<Job> own = byConnection.computeIfAbsent(client, unused -> new TreeSet<>(ORDER));
        int sharing = connections.merge(client.getAddress(), own.isEmpty() ? 1 : 0, Integer::sum);
        long start = own.isEmpty() ? now : own.last().due();
        Job job = new Job(start + cost * sharing, submitted++, System.nanoTime(), client, work, shed);
        own.add(job);
        queue.add(job);
        if (shed != null) {
            sheddable.add(job);
        }
    }

    private Job remove(Job job) {
        queue.remove(job);
        sheddable.remove(job);
        if (byConnection.computeIfPresent(job.client(), (unused, own) -> own.remove(job) && own.isEmpty() ? null : own)
                == null) {
            connections.computeIfPresent(job.client().getAddress(), (unused, count) -> count == 1 ? null : count - 1);
        }
        return job;
    }

    private void runNext() {
        Job job;
        synchronized (this) {
            job = remove(queue.first());
            now = job.due();
        }
        boolean late = System.nanoTime() - job.queuedNanos() > patienceNanos;
        (late && job.shed() != null ? job.shed() : job.work()).run();
    }

    /** The jobs that are already queued still run. */
    @Override
    public void close() {
        threads.shutdown();
    }
}
