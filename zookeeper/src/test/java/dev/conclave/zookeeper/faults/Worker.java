package dev.conclave.zookeeper.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.FencedReadWriteLock;
import dev.conclave.Hold;
import dev.conclave.LockLostException;
import dev.conclave.Permit;
import dev.conclave.testing.Sandbox;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.Lock;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * A forked member that competes for one of each kind of thing, and reports when it was certain to hold which. Times are
 * {@link System#nanoTime}, which on Linux is one clock for all processes.
 */
public final class Worker {
    static final String ELECTION = "election";
    static final String LOCK = "lock";
    static final int PERMITS = 2;

    private static final long SHORT_MILLIS = 40;
    private static final long SAMPLE_MILLIS = 10;

    /** Longer than a session, so that a member that is cut off is still holding when its time runs out. */
    private static final long LONG_MILLIS = 6_000;

    private interface Step {
        void run() throws InterruptedException;
    }

    private final Conclave member;
    private volatile boolean resting;

    private Worker(Conclave member) {
        this.member = member;
    }

    /** The arguments are the directory and the address. At the first line of input it stops competing, but stays a member. */
    public static void main(String[] args) throws Exception {
        Conclave member = Conclave.builder(Sandbox.DOMAIN)
                .directory(Path.of(args[0]))
                .engine(args[1])
                .open();
        Worker worker = new Worker(member);
        List<Thread> threads = Stream.<Step>of(
                        worker::lock, worker::hold, worker::permit, worker::readOrWrite, worker::lead)
                .map(worker::repeat)
                .toList();
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        input.readLine();
        worker.resting = true;
        for (Thread thread : threads) {
            thread.join();
        }
        say("resting");
        input.readLine();
    }

    /** One write, so that a kill cannot leave half a line. */
    private static void say(String line) {
        System.out.print(line + "\n");
    }

    private Thread repeat(Step step) {
        Thread thread = new Thread(() -> {
            while (!resting) {
                try {
                    step.run();
                } catch (LockLostException e) {
                    say("lost");
                } catch (Throwable e) {
                    say("failed " + e);
                    return;
                }
            }
        });
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    /** The time is read before each check, so a freeze in between can only shorten what is reported. */
    private void use(String thing, boolean shared, long token, boolean afterDeath, long millis, BooleanSupplier valid)
            throws InterruptedException {
        long from = System.nanoTime();
        String head = thing + " " + shared + " " + token + " " + afterDeath + " " + from + " ";
        for (long now = from; valid.getAsBoolean(); now = System.nanoTime()) {
            boolean last = resting || now - from > MILLISECONDS.toNanos(millis);
            say("held " + head + now + " " + last);
            if (last) {
                return;
            }
            Thread.sleep(SAMPLE_MILLIS);
        }
    }

    /** Reentry throws once the lock is lost. */
    @SuppressWarnings("LockNotBeforeTry") // Nothing stands between the two.
    private static boolean reenter(Lock lock) {
        lock.lock();
        lock.unlock();
        return true;
    }

    private void lock() throws InterruptedException {
        FencedLock lock = member.lock(LOCK);
        if (lock.tryLock(ThreadLocalRandom.current().nextInt(1_000), MILLISECONDS)) {
            try {
                use(LOCK, false, lock.fencingToken(), lock.previousHolderDied(), SHORT_MILLIS, () -> reenter(lock));
            } finally {
                lock.unlock();
            }
        }
    }

    private void hold() throws InterruptedException {
        try (Hold hold = member.lock("hold").holdAsync().join()) {
            use("hold", false, hold.fencingToken(), hold.previousHolderDied(), LONG_MILLIS, hold::isValid);
        }
    }

    private void permit() throws InterruptedException {
        try (Permit permit = member.semaphore("permits", PERMITS).hold()) {
            use(
                    "permit-" + permit.index(),
                    false,
                    permit.fencingToken(),
                    permit.previousHolderDied(),
                    2 * SHORT_MILLIS,
                    permit::isValid);
        }
    }

    private void readOrWrite() throws InterruptedException {
        FencedReadWriteLock lock = member.readWriteLock("index");
        boolean shared = ThreadLocalRandom.current().nextBoolean();
        Lock side = shared ? lock.readLock() : lock.writeLock();
        side.lock();
        try {
            long token = shared ? 0 : lock.writeLock().fencingToken();
            use("index", shared, token, lock.previousWriterDied(), 2 * SHORT_MILLIS, () -> reenter(side));
        } finally {
            side.unlock();
        }
    }

    /** One candidacy goes through all of this member's sessions. Terms tell of no deaths, so each counts as told. */
    private void lead() throws InterruptedException {
        try (Candidacy me = member.election(ELECTION).join()) {
            while (!resting) {
                if (me.awaitLeadership(Duration.ofMillis(100))) {
                    long term = me.term();
                    use(ELECTION, false, term, true, LONG_MILLIS, () -> me.isLeader() && me.term() == term);
                    me.resign();
                }
            }
        }
    }
}
