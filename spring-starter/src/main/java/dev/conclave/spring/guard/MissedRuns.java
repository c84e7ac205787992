package dev.conclave.spring.guard;

import io.micrometer.observation.ObservationRegistry;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.scheduling.config.ScheduledTaskRegistrar;
import org.springframework.scheduling.support.ScheduledMethodRunnable;

/**
 * Makes up for the scheduled runs that fall due before the application has joined its elections. To hold such a run
 * back instead would block the scheduler, which has one thread by default, for as long as the runners take.
 */
final class MissedRuns implements SchedulingConfigurer {
    /** A proxy's own {@code equals} may be the application's, or take two beans for one. */
    private record Job(Object proxy, Method method) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Job job && job.proxy == proxy && job.method.equals(method);
        }

        @Override
        public int hashCode() {
            return method.hashCode();
        }
    }

    private final Map<Job, MissedRun> missed = new ConcurrentHashMap<>();
    private final Executor afterFirstJoin;
    private volatile @Nullable ScheduledTaskRegistrar registrar;

    MissedRuns(Executor afterFirstJoin) {
        this.afterFirstJoin = afterFirstJoin;
    }

    @Override
    public void configureTasks(ScheduledTaskRegistrar registrar) {
        this.registrar = registrar;
    }

    /** Has the call made again after the join, once however often it is missed. Returns false if nothing schedules. */
    boolean repeatAfterJoin(ProxyMethodInvocation call, String schedulerName) {
        ScheduledTaskRegistrar tasks = registrar;
        TaskScheduler scheduler = tasks == null ? null : tasks.getScheduler();
        if (tasks == null || scheduler == null) {
            return false;
        }
        Job job = new Job(call.getProxy(), call.getMethod());
        MissedRun run = new MissedRun(job, schedulerName, tasks);
        if (missed.putIfAbsent(job, run) == null) {
            afterFirstJoin.execute(() -> run.submitTo(scheduler));
        }
        return true;
    }

    /** Lets a regular run stand for the missed one, or waits for that to end, since a job's runs must not overlap. */
    void beforeRun(ProxyMethodInvocation call) {
        MissedRun run = missed.get(new Job(call.getProxy(), call.getMethod()));
        if (run != null) {
            run.cancelOrAwait();
        }
    }

    private static final class MissedRun extends ScheduledMethodRunnable {
        private final ReentrantLock running = new ReentrantLock();
        private boolean due = true;

        MissedRun(Job job, String schedulerName, ScheduledTaskRegistrar tasks) {
            super(
                    job.proxy(),
                    job.method(),
                    schedulerName.isEmpty() ? null : schedulerName,
                    () -> Objects.requireNonNullElse(tasks.getObservationRegistry(), ObservationRegistry.NOOP));
        }

        @SuppressWarnings("FutureReturnValueIgnored") // The scheduler's error handler reports a failure.
        void submitTo(TaskScheduler scheduler) {
            try {
                scheduler.schedule(this, scheduler.getClock().instant());
            } catch (RejectedExecutionException shuttingDown) {
                LoggerFactory.getLogger(MissedRuns.class)
                        .warn("The scheduler refused the first run of {}()", this, shuttingDown);
            }
        }

        @Override
        public void run() {
            running.lock();
            try {
                if (due) {
                    super.run();
                }
            } finally {
                running.unlock();
            }
        }

        void cancelOrAwait() {
            running.lock();
            try {
                due = false;
            } finally {
                running.unlock();
            }
        }
    }
}
