package dev.conclave.benchmarks.suites;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.benchmarks.harness.Bench;
import dev.conclave.benchmarks.harness.Samples;
import dev.conclave.benchmarks.harness.Stage;
import dev.conclave.benchmarks.harness.Suite;
import dev.conclave.benchmarks.peers.Client;
import dev.conclave.benchmarks.peers.Peer;
import dev.conclave.benchmarks.peers.Venue;
import dev.conclave.benchmarks.report.Figures;
import dev.conclave.benchmarks.report.Section;
import dev.conclave.benchmarks.report.Target;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The time of the {@code status} command, from the start of its JVM to its exit. */
public final class StatusSuite implements Suite {
    private static final int MEMBERS = 12;
    private static final int LOCKS = 100;
    private static final Target MEDIAN = Target.under("Median", 500e6, Figures::time);

    private final Path jar;

    public StatusSuite(Path jar) {
        this.jar = jar;
    }

    @Override
    public String name() {
        return "status";
    }

    @Override
    public void measure(Bench bench, Section section) throws Exception {
        Samples times = new Samples();
        try (Stage stage = bench.stage(Peer.JDK)) {
            List<Conclave> members = Stream.generate(stage.venue().conclave()::open)
                    .limit(MEMBERS)
                    .toList();
            members.forEach(member -> member.election(Client.NAME).join());
            List<FencedLock> held = IntStream.range(0, LOCKS)
                    .mapToObj(i -> members.get(i % MEMBERS).lock("order-" + i))
                    .toList();
            held.forEach(FencedLock::lock);
            try {
                while (times.count() < bench.effort().samples(9)) {
                    times.add(timeStatus(stage.venue(), held.get(0).name()));
                }
            } finally {
                held.forEach(FencedLock::unlock);
                members.forEach(Conclave::close);
            }
        }
        double median = (double) times.median();
        section.table("Members", "Held locks", "Runs", "Median", "Slowest")
                .row(MEMBERS, LOCKS, times.count(), Figures.time(median), Figures.time((double) times.percentile(100)));
        section.judge(MEDIAN, "`status`", median);
    }

    private long timeStatus(Venue venue, String heldLock) throws IOException, InterruptedException {
        ProcessBuilder command = new ProcessBuilder(
                        Stage.JAVA,
                        "-jar",
                        jar.toString(),
                        "status",
                        "--domain=" + Venue.DOMAIN,
                        "--directory=" + venue.directory())
                .redirectErrorStream(true);
        long start = System.nanoTime();
        Process status = command.start();
        String output = new String(status.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        int exitCode = status.waitFor();
        long nanos = System.nanoTime() - start;
        if (exitCode != 0 || !output.contains(heldLock)) {
            throw new IOException(command.command() + " did not list " + heldLock + ". It said:\n" + output);
        }
        return nanos;
    }
}
