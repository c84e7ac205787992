package dev.conclave.spring.shedlock;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import net.javacrumbs.shedlock.core.ClockProvider;

/**
 * The jobs that hold one of ShedLock's locks. A scheduler may let a job run on after Spring has destroyed the member,
 * and a job that could not unlock would keep every copy out for all of {@code lockAtMostFor}.
 */
final class RunningJobs {
    private static final long POLL_NANOS = MILLISECONDS.toNanos(20);

    /** Its monitor guards {@link #closing} too. */
    private final Set<Job> jobs = new HashSet<>();

    private boolean closing;

    /** One job. A lock need not be released, so the job also ends with its thread, or when its lock expires. */
    final class Job {
        private final Thread thread = Thread.currentThread();
        private volatile Instant expires;

        private Job(Instant expires) {
            this.expires = expires;
        }

        void extendTo(Instant end) {
            expires = end;
        }

        void end() {
            synchronized (jobs) {
                jobs.remove(this);
            }
        }

        private boolean isOver() {
            return !thread.isAlive() || expires.isBefore(ClockProvider.now());
        }
    }

    Job begin(Instant expires) {
        synchronized (jobs) {
            if (closing) {
                throw new IllegalStateException("The application is closed, so it takes no more of ShedLock's locks.");
            }
            jobs.removeIf(Job::isOver);
            Job job = new Job(expires);
            jobs.add(job);
            return job;
        }
    }

    /** Lets no more jobs begin, and runs a step when the other threads' jobs have ended. */
    void afterLast(Runnable step) {
        Thread caller = Thread.currentThread();
        synchronized (jobs) {
            closing = true;
            jobs.removeIf(job -> job.thread.equals(caller));
        }
        if (haveEnded()) {
            step.run();
            return;
        }
        Thread waiter = new Thread(
                () -> {
                    while (!haveEnded()) {
                        LockSupport.parkNanos(POLL_NANOS);
                    }
                    step.run();
                },
                "conclave-shutdown-shedlock");
        waiter.setDaemon(true);
        waiter.start();
    }

    private boolean haveEnded() {
        synchronized (jobs) {
            return jobs.stream().allMatch(Job::isOver);
        }
    }
}
