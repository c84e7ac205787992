package dev.conclave.upgrade;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.conclave.Candidacy;
import dev.conclave.Choice;
import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.Consensus;
import dev.conclave.DomainSettings;
import dev.conclave.DomainStatus;
import dev.conclave.FencedLock;
import dev.conclave.Strategy;
import dev.conclave.chaos.Witness;
import dev.conclave.testing.Sandbox;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.lang.management.LockInfo;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Answers each line of its input with a line. It uses only the release's public API, so it runs on either version. */
@SuppressWarnings("LockNotBeforeTry") // It is killed with its locks held.
final class Program {
    static final String LOCK = "shared";
    static final String ELECTION = "shared";

    private static final Duration LONG = Duration.ofHours(1);

    private final Path directory;
    private final Conclave.Builder builder;
    private final AtomicLong holds = new AtomicLong();
    private final AtomicLong terms = new AtomicLong();
    private final Semaphore stall = new Semaphore(0);
    private final CompletableFuture<String> stalled = new CompletableFuture<>();
    private Conclave conclave;
    private Candidacy candidacy;

    private Program(Path directory) {
        this.directory = directory;
        this.builder = Conclave.builder(Sandbox.DOMAIN).directory(directory);
    }

    public static void main(String[] args) throws Exception {
        Thread.setDefaultUncaughtExceptionHandler((thread, error) -> {
            error.printStackTrace();
            Runtime.getRuntime().halt(1);
        });
        Program program = new Program(Path.of(args[0]));
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        PrintStream output = new PrintStream(System.out, true, UTF_8);
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            output.println(program.answer(line.split(" ", -1)));
        }
        Runtime.getRuntime().halt(0);
    }

    private Object answer(String[] words) throws IOException, InterruptedException {
        return switch (words[0]) {
            case "origin" ->
                Conclave.class.getProtectionDomain().getCodeSource().getLocation();
            case "create" -> {
                builder.members(8).names(24).decisions(6).randomizedDecisions(3).chainLength(3);
                conclave = builder.strategy(Strategy.valueOf(words[1])).open();
                yield describe(conclave.status().settings());
            }
            case "open" -> {
                conclave = builder.open();
                yield describe(conclave.status().settings());
            }
            case "try-open" -> tryOpen();
            case "stall-open" -> stallOpen();
            case "finish-open" -> {
                stall.release();
                yield stalled.join();
            }
            case "inspect" -> describe(builder.inspect());
            case "try-lock" -> conclave.lock(LOCK).tryLock();
            case "lock" -> {
                conclave.lock(LOCK).lock();
                yield conclave.lock(LOCK).fencingToken();
            }
            case "previous-died" -> conclave.lock(LOCK).previousHolderDied();
            case "join" -> {
                candidacy = conclave.election(ELECTION).join();
                yield conclave.status().elections().get(0).candidates();
            }
            case "leader" ->
                conclave.election(ELECTION).leader().orElseThrow().member().pid();
            case "leads" -> candidacy.isLeader();
            case "await-term" -> candidacy.awaitLeadership(LONG) ? candidacy.term() : 0;
            case "lease" -> conclave.lease("lease").tryAcquire(LONG).orElse(0);
            case "release" -> conclave.lease("lease").release(Long.parseLong(words[1]));
            case "test-and-set" -> conclave.testAndSet("flag").testAndSet();
            case "propose" -> propose(Long.parseLong(words[1]));
            case "choose" ->
                Choice.among(
                        "disk", Stream.of(words).skip(1).map(directory::resolve).toList());
            case "contend" -> contend(Integer.parseInt(words[1]));
            case "holds" -> holds.get();
            case "terms" -> terms.get();
            default -> throw new IllegalArgumentException(words[0]);
        };
    }

    private String tryOpen() {
        try {
            conclave = builder.open();
            return "joined";
        } catch (ConclaveException refused) {
            return refused.getMessage();
        }
    }

    /** Stops a joiner that has opened both files and shows no sign of life yet, by taking the monitor that it needs for that. */
    private boolean stallOpen() throws InterruptedException {
        Object monitor = "Conclave members file";
        Thread joiner = new Thread(() -> stalled.complete(tryOpen()));
        new Thread(() -> {
                    synchronized (monitor) {
                        joiner.start();
                        stall.acquireUninterruptibly();
                    }
                })
                .start();
        while (!isBlockedOn(joiner, monitor)) {
            Thread.sleep(2);
        }
        return true;
    }

    @SuppressWarnings("deprecation") // Java 17 has only getId.
    private static boolean isBlockedOn(Thread thread, Object monitor) {
        ThreadInfo info = ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId());
        LockInfo wanted = info == null ? null : info.getLockInfo();
        return wanted != null && wanted.getIdentityHashCode() == System.identityHashCode(monitor);
    }

    /** Spelled out, because a later version may print its records differently. */
    private static List<?> describe(DomainSettings it) {
        return List.of(
                it.members(), it.names(), it.decisions(), it.randomizedDecisions(), it.strategy(), it.chainLength());
    }

    private static List<?> describe(DomainStatus status) {
        return List.of(
                status.members().stream()
                        .map(it -> List.of(it.slot(), it.pid(), it.host(), it.backend(), it.since()))
                        .toList(),
                status.locks().stream()
                        .map(it -> List.of(it.name(), it.holder().isPresent(), it.token(), it.since()))
                        .toList(),
                status.elections().stream()
                        .map(it -> List.of(it.name(), it.leader().map(leader -> leader.term()), it.candidates()))
                        .toList(),
                status.leases().stream()
                        .map(it -> List.of(it.name(), it.token(), it.expires()))
                        .toList(),
                status.testAndSets(),
                status.decisions().stream()
                        .map(it -> List.of(it.name(), it.algorithm(), it.value()))
                        .toList(),
                status.namesInUse());
    }

    /** Proposes a number and a text with each algorithm. */
    private List<?> propose(long value) {
        return Stream.of(Consensus.Algorithm.SOLO_FAST, Consensus.Algorithm.RANDOMIZED)
                .flatMap(algorithm -> Stream.of(
                        conclave.consensus("number-" + algorithm, algorithm).propose(value),
                        conclave.consensus("text-" + algorithm, algorithm).propose("é" + value)))
                .toList();
    }

    /** Takes the lock and the leadership over and over, and tells the witness. */
    private boolean contend(int number) throws IOException {
        Witness witness = new Witness(directory);
        FencedLock lock = conclave.lock(LOCK);
        Candidacy me = conclave.election(ELECTION).join();
        repeat(() -> {
            lock.lock();
            witness.acquired(0, number, lock.fencingToken(), lock.previousHolderDied());
            LockSupport.parkNanos(200_000);
            witness.releasing(0, number);
            lock.unlock();
            return holds.incrementAndGet();
        });
        repeat(() -> {
            me.awaitLeadership(LONG);
            witness.elected(number, me.term());
            LockSupport.parkNanos(2_000_000);
            witness.resigning(number, me.isLeader());
            me.resign();
            return terms.incrementAndGet();
        });
        return true;
    }

    private static void repeat(Callable<Long> work) {
        new Thread(() -> {
                    try {
                        while (true) {
                            work.call();
                        }
                    } catch (Exception e) {
                        throw new AssertionError(e);
                    }
                })
                .start();
    }
}
