package dev.conclave.examples.demo;

import dev.conclave.examples.demo.Report.Event;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Four JVMs update one file under a lock and elect a leader. The demo kills the holder, then the leader, and at the end
 * looks in the file for every update that a worker reported. It exits with 1 if one is missing.
 *
 * <p>With {@code --unshared-lock} each worker locks a name of its own, which shows that the check can fail.
 */
public final class Demo {
    private static final int UPDATES_PER_ACT = 10;

    private final Crew crew = new Crew();
    private final List<String> alive = new ArrayList<>(List.of("amber", "blue", "coral", "jade"));

    private Demo() {}

    /** Runs the demo. */
    public static void main(String[] args) throws IOException, InterruptedException {
        boolean shared = args.length == 0;
        if (!shared && !List.of(args).equals(List.of("--unshared-lock"))) {
            System.err.println("Usage: Demo [--unshared-lock]");
            System.exit(2);
        }
        try {
            System.exit(new Demo().run(shared) ? 0 : 1);
        } catch (IllegalStateException | IOException e) {
            say("FAILED: %s", e);
            System.exit(1);
        }
    }

    private boolean run(boolean sharedLock) throws IOException, InterruptedException {
        Ledger ledger = Ledger.in(crew.createDirectory());
        Report leader = start(sharedLock);
        work();
        if (sharedLock) {
            killHolder(alive.stream()
                    .filter(worker -> !worker.equals(leader.worker()))
                    .findFirst()
                    .orElseThrow());
            work();
            killLeader(leader);
            work();
        }
        for (String worker : alive) {
            crew.order(worker, Worker.FINISH);
        }
        crew.awaitEnd();
        return audit(ledger.lines());
    }

    /** Returns the first leader's report. */
    private Report start(boolean sharedLock) throws IOException, InterruptedException {
        say("%n1. Four JVMs append to one file under %s, and elect a leader.", sharedLock ? "a lock" : "four locks");
        for (String worker : alive) {
            crew.start(worker, sharedLock ? "ledger" : worker);
        }
        for (String worker : alive) {
            Report joined = crew.await(Event.JOINED, report -> report.worker().equals(worker));
            tell(worker, "joined on the Chronicle back end, pid %d", joined.value());
        }
        Report leader = crew.await(Event.ELECTED, report -> true);
        tell(leader.worker(), "leads in term %d", leader.value());
        return leader;
    }

    /** Lets every living worker make some more updates. */
    private void work() throws InterruptedException {
        long latest = System.nanoTime();
        for (int i = 0; i < UPDATES_PER_ACT; i++) {
            long since = latest;
            for (String worker : alive) {
                Report update =
                        crew.await(Event.WROTE, report -> report.worker().equals(worker) && report.nanos() - since > 0);
                latest = Math.max(latest, update.nanos());
            }
        }
    }

    private void killHolder(String holder) throws IOException, InterruptedException {
        say("%n2. SIGKILL the lock's holder in the middle of a write.");
        crew.order(holder, Worker.STALL);
        Report stalled = crew.await(Event.STALLED, report -> true);
        tell(holder, "is killed, holding token %d", stalled.value());
        long killed = kill(holder);
        Report repair = crew.await(Event.REPAIRED, report -> true);
        Report next = crew.await(
                Event.WROTE, report -> report.worker().equals(repair.worker()) && report.value() > stalled.value());
        tell(repair.worker(), "took over in %s with token %d", between(killed, repair), next.value());
        tell(repair.worker(), "was told that the holder died, and cut off its %d torn bytes", repair.value());
    }

    private void killLeader(Report leader) throws InterruptedException {
        say("%n3. SIGKILL the leader.");
        tell(leader.worker(), "is killed, leading in term %d", leader.value());
        long killed = kill(leader.worker());
        Report successor = crew.await(Event.ELECTED, report -> report.value() > leader.value());
        if (successor.nanos() - killed < 0) {
            throw new IllegalStateException(successor.worker() + " was elected while the leader lived");
        }
        tell(successor.worker(), "took over in %s with term %d", between(killed, successor), successor.value());
    }

    /** Returns the time just before the signal. */
    private long kill(String worker) {
        ProcessHandle process = crew.process(worker);
        alive.remove(worker);
        long nanos = System.nanoTime();
        process.destroyForcibly();
        return nanos;
    }

    private boolean audit(List<String> lines) {
        say("%n4. Compare the file with what the workers said they wrote.");
        List<Report> updates = crew.reports(Event.WROTE);
        Set<String> written = new HashSet<>(lines);
        long lost = updates.stream()
                .filter(update -> !written.contains(Ledger.line(update.worker(), update.value())))
                .count();
        // A line begins with its token, padded with zeros, so lines compare as their tokens do.
        long disordered = IntStream.range(1, lines.size())
                .filter(i -> lines.get(i - 1).compareTo(lines.get(i)) >= 0)
                .count();
        say("   %d updates, %d lost, %d out of token order", updates.size(), lost, disordered);
        boolean sound = lost == 0 && disordered == 0;
        say(sound ? "%nOK: no update was lost." : "%nFAILED: the file is damaged.");
        return sound;
    }

    private static String between(long nanos, Report report) {
        return String.format(Locale.ROOT, "%.1f ms", (report.nanos() - nanos) / 1e6);
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency on Error Prone.
    private static void tell(String worker, String format, Object... values) {
        say("   %-6s %s", worker, String.format(Locale.ROOT, format, values));
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static void say(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
