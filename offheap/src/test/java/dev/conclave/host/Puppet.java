package dev.conclave.host;

import dev.conclave.Backend;
import dev.conclave.Candidacy;
import dev.conclave.Choice;
import dev.conclave.Conclave;
import dev.conclave.ConclaveObserver;
import dev.conclave.FencedLock;
import dev.conclave.LeadershipListener;
import dev.conclave.WinPath;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The program that these tests fork. It answers each line with one line: a result, or "!" and what was thrown. It needs
 * nothing but the library, so that it can run from a copy as another user.
 */
public final class Puppet implements LeadershipListener {
    /** The name of the one lock and the one election. */
    static final String NAME = "it";

    /** Terms that began, and minus those that ended. Noting one must work on a full heap. */
    private final AtomicLongArray events = new AtomicLongArray(1024);

    private final AtomicInteger eventCount = new AtomicInteger();
    private Path directory;
    private String domain = "test";
    private Conclave.Builder builder;
    private Conclave conclave;
    private FencedLock lock;
    private Candidacy candidacy;
    private CountDownLatch logBlocked;
    private PersistentCounter counter;
    private volatile boolean misbehaving;

    private Puppet(Path directory) {
        this.directory = directory;
    }

    public static void main(String[] arguments) throws IOException {
        Puppet puppet = new Puppet(Path.of(arguments[0]));
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            try {
                System.out.println(puppet.obey(List.of(line.split(" ")).iterator()));
            } catch (Exception | Error e) {
                System.out.println("!" + (e instanceof ExecutionException ? e.getCause() : e));
            }
        }
    }

    private Object obey(Iterator<String> words) throws Exception {
        String command = words.next();
        switch (command) {
            case "describe" -> describe(words);
            case "open" -> {
                describe(words);
                conclave = builder.open();
                lock = conclave.lock(NAME);
                return conclave.member().backend();
            }
            case "close" -> conclave.close();
            case "choose" -> Choice.among(NAME, List.of(directory));
            case "lock" -> {
                lock.lock();
                return lock.fencingToken();
            }
            case "try" -> {
                return lock.tryLock();
            }
            case "unlock" -> lock.unlock();
            case "died" -> {
                return lock.previousHolderDied();
            }
            case "status" -> {
                return conclave.status().members().size();
            }
            case "join" -> candidacy = conclave.election(NAME).join(this);
            case "lead" -> {
                return candidacy.awaitLeadership(Duration.ofDays(1)) ? candidacy.term() : 0;
            }
            case "leads" -> {
                return candidacy.isLeader();
            }
            case "events" -> {
                return IntStream.range(0, eventCount.get())
                        .mapToLong(events::get)
                        .mapToObj(term -> (term > 0 ? "elected " : "revoked ") + Math.abs(term))
                        .collect(Collectors.joining(", "));
            }
            case "interrupted" -> {
                Thread.currentThread().interrupt();
                Object result = obey(words);
                return Thread.interrupted() ? result : "!The interrupt was lost";
            }
            case "forget" -> {
                conclave = null;
                lock = null;
                Habits.collectGarbage();
            }
            case "back-up" -> Habits.backUpForEver(directory);
            case "exhaust" -> Habits.useUpDescriptors();
            case "second-copy" -> Habits.useSecondCopyOfLibrary(directory, domain);
            case "sibling" -> Habits.useSiblingMember(builder);
            case "interrupt-storm" -> Habits.workUnderInterrupts(builder, conclave);
            case "full-heap" -> Troubles.withFullHeap(() -> {});
            case "resign-on-full-heap" -> Troubles.withFullHeap(candidacy::resign);
            case "withdraw-on-full-heap" -> Troubles.withFullHeap(candidacy::close);
            case "unlock-on-full-heap" -> Troubles.withFullHeap(lock::unlock);
            case "overflow" -> {
                return new long[1 << 28].length;
            }
            case "block-log" -> logBlocked = Troubles.blockLog();
            case "await-blocked-log" -> logBlocked.await();
            case "refuse" -> Troubles.refuseConnections(conclave);
            case "misbehave" -> misbehave();
            case "resign" -> candidacy.resign();
            case "spawn" -> {
                return new ProcessBuilder("sleep", "600").start().pid();
            }
            case "count" -> Workloads.count(lock, Path.of(words.next()), Integer.parseInt(words.next()));
            case "count-on" -> counter = PersistentCounter.start(lock, Path.of(words.next()));
            case "stop-counting" -> {
                return counter.stop();
            }
            case "count-virtually" -> Workloads.countOnVirtualThreads(builder, Path.of(words.next()));
            case "create-and-join" -> Workloads.createAndJoinForEver(directory);
            case "cycle" -> Workloads.openAndClose(builder, Integer.parseInt(words.next()));
            case "resources" -> {
                return Workloads.resources(directory);
            }
            default -> throw new IllegalArgumentException(command);
        }
        return "done";
    }

    private void describe(Iterator<String> settings) {
        builder = Conclave.builder(domain).directory(directory);
        while (settings.hasNext()) {
            String key = settings.next();
            String value = settings.next();
            switch (key) {
                case "default" -> builder = Conclave.builder(value);
                case "domain" -> {
                    domain = value;
                    builder = Conclave.builder(domain).directory(directory);
                }
                case "directory" -> {
                    directory = Path.of(value);
                    builder.directory(directory);
                }
                case "backend" -> builder.backend(Backend.valueOf(value));
                case "rejoin" -> builder.rejoin(Boolean.parseBoolean(value));
                case "group" -> builder.group(value);
                case "names" -> builder.names(Integer.parseInt(value)).decisions(0);
                case "lease" -> builder.leaderLease(Duration.ofMillis(Long.parseLong(value)));
                default -> throw new IllegalArgumentException(key);
            }
        }
    }

    @Override
    public void elected(long term) {
        note(term);
    }

    @Override
    public void revoked(long term) {
        note(-term);
    }

    private void note(long event) {
        events.set(eventCount.get(), event);
        eventCount.incrementAndGet();
        if (misbehaving) {
            Troubles.throwUndeclared(new IOException("from a listener"));
        }
    }

    private void misbehave() {
        misbehaving = true;
        conclave.addObserver(new ConclaveObserver() {
            @Override
            public void acquired(String name, WinPath path, long waitNanos, boolean previousHolderDied) {
                Troubles.throwUndeclared(new IOException("from an observer of a lock"));
            }

            @Override
            public void leadershipChanged(String election, boolean leading) {
                Troubles.throwUndeclared(new IOException("from an observer of an election"));
            }
        });
    }
}
