package dev.specgate.work;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class ResultBatchTest {
    private final AtomicBoolean jobsWait = new AtomicBoolean(true);
    private final List<Runnable> tasks = new ArrayList<>();
    private final Executor loop = tasks::add;
    private final List<String> told = new ArrayList<>();

    @Test
    void theLastJobHandsEachThreadAllItsResultsAsOneTask() {
        ResultBatch batch = new ResultBatch(Duration.ofHours(1), jobsWait::get);
        batch.add(loop, () -> told.add("first"));
        batch.add(Runnable::run, () -> told.add("another thread's"));
        assertThat(tasks).isEmpty();
        assertThat(told).isEmpty();

        jobsWait.set(false);
        batch.add(loop, () -> told.add("last"));

        assertThat(tasks).hasSize(1);
        tasks.get(0).run();
        assertThat(told).containsExactly("another thread's", "first", "last");
    }

    @Test
    void aResultThatHasWaitedLongEnoughGoesThoughMoreJobsWait() {
        new ResultBatch(Duration.ZERO, jobsWait::get).add(loop, () -> {});

        assertThat(tasks).hasSize(1);
    }

    @Test
    void aThreadThatHasStoppedLosesNoResult() {
        Executor stopped = task -> {
            throw new RejectedExecutionException();
        };
        new ResultBatch(Duration.ZERO, jobsWait::get).add(stopped, () -> told.add("only"));

        assertThat(told).containsExactly("only");
    }
}
