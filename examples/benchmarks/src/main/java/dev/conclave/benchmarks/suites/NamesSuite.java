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
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** How the cost of a name depends on the number of names in use. */
public final class NamesSuite implements Suite {
    private record Operation(String method, String label) {}

    private static final List<Operation> OPERATIONS =
            List.of(new Operation("knownName", "known name"), new Operation("newName", "name never seen"));
    private static final List<Integer> IN_USE = List.of(10, 400, 4000);

    /** What counts as flat, over 400 times the names. */
    private static final Target FLAT = Target.atMost("Highest cost over that at 10 names", 2, Figures::ratio);

    @Override
    public String name() {
        return "names";
    }

    @Override
    public void measure(Bench bench, Section section) throws Exception {
        Jmh jmh = new Jmh(NamesBenchmark.class, 150, bench.effort());
        Table table = section.table(Stream.concat(
                        Stream.of("Of"), IN_USE.stream().map(count -> Figures.number(count) + " in use"))
                .toArray(String[]::new));
        for (Peer backend : bench.backends()) {
            for (Operation operation : OPERATIONS) {
                List<Double> costs = new ArrayList<>();
                for (int inUse : IN_USE) {
                    try (Stage stage = bench.stage(backend)) {
                        costs.add(jmh.run(stage, operation.method(), Map.of("inUse", inUse))
                                .nanos());
                    }
                }
                String subject = backend.label() + ", " + operation.label();
                table.row(Stream.concat(Stream.of(subject), costs.stream().map(Figures::time))
                        .toArray());
                section.judge(FLAT, subject, Collections.max(costs) / costs.get(0));
            }
        }
    }
}
