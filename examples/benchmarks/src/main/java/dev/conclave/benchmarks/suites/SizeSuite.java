package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Bench;
import dev.conclave.benchmarks.harness.Jmh;
import dev.conclave.benchmarks.harness.Stage;
import dev.conclave.benchmarks.harness.Suite;
import dev.conclave.benchmarks.peers.Peer;
import dev.conclave.benchmarks.report.Figures;
import dev.conclave.benchmarks.report.Section;
import dev.conclave.benchmarks.report.Table;
import dev.conclave.benchmarks.report.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** How the uncontended cost and the files grow with ten times the members or the names. */
public final class SizeSuite implements Suite {
    private record Size(int slots, int joined, int names) {}

    /** A larger domain, and how much more the algorithm lets a lock cost there. */
    private record Growth(String what, Size size, double allowed) {}

    private static final Size DEFAULT = new Size(64, 6, 4096);

    /** No more steps at all, with room for the difference between two JVMs. */
    private static final double SAME = 1.25;

    private static final List<Growth> GROWTHS = List.of(
            new Growth("Cost with ten times the slots", new Size(640, 6, 4096), SAME),
            // A release reads one pin for each slot that was ever used.
            new Growth("Cost with ten times the members", new Size(640, 60, 4096), 10),
            new Growth("Cost with ten times the names", new Size(64, 6, 40_960), SAME));

    @Override
    public String name() {
        return "size";
    }

    @Override
    public void measure(Bench bench, Section section) throws Exception {
        Table table = section.table("Of", "Slots", "Members", "Names", "Lock and unlock", "Files");
        for (Peer backend : bench.backends()) {
            double usual = measure(bench, backend, DEFAULT, table);
            for (Growth growth : GROWTHS) {
                section.judge(
                        Target.atMost(growth.what(), growth.allowed(), Figures::ratio),
                        backend.label(),
                        measure(bench, backend, growth.size(), table) / usual);
            }
        }
    }

    private static double measure(Bench bench, Peer backend, Size size, Table table) throws Exception {
        try (Stage stage = bench.stage(backend)) {
            Map<String, Integer> parameters =
                    Map.of("slots", size.slots(), "joined", size.joined(), "names", size.names());
            double nanos = new Jmh(SizeBenchmark.class, 150, bench.effort())
                    .run(stage, "lockAndUnlock", parameters)
                    .nanos();
            String files = Figures.bytes(sizeOf(stage.venue().directory()));
            table.row(backend.label(), size.slots(), size.joined(), size.names(), Figures.time(nanos), files);
            return nanos;
        }
    }

    private static double sizeOf(Path directory) throws IOException {
        try (Stream<Path> files = Files.walk(directory)) {
            return files.filter(Files::isRegularFile)
                    .mapToDouble(file -> (double) file.toFile().length())
                    .sum();
        }
    }
}
