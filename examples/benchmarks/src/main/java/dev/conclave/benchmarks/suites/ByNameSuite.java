package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Bench;
import dev.conclave.benchmarks.harness.Comparison;
import dev.conclave.benchmarks.harness.Comparison.Case;
import dev.conclave.benchmarks.harness.Suite;
import dev.conclave.benchmarks.peers.Peer;
import dev.conclave.benchmarks.report.Figures;
import dev.conclave.benchmarks.report.Section;
import dev.conclave.benchmarks.report.Table;
import dev.conclave.benchmarks.report.Target;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The cost of locking by name, with no handle kept, beside what {@code FileLock} offers for the same job. */
public final class ByNameSuite implements Suite {
    private static final Case WHOLE_FILE = UncontendedSuite.of(Peer.FILE_LOCK);
    private static final Case BYTE_PER_ID = new Case(Peer.FILE_LOCK, NamesBenchmark.class, "newByte");

    /** Release 0.1.0 took 650 ns for a known name, in a run in which {@code FileLock} took 4,390 ns. */
    private static final double RELEASED_SPEED = 4390.0 / 650;

    private static final Target NEW_ID = Target.atLeast("New id, speed over `FileLock`", 5, Figures::ratio);
    private static final Target KNOWN_NAME =
            Target.atLeast("Known name, speed over `FileLock`", 3 * RELEASED_SPEED, Figures::ratio);

    private record Row(
            String call,
            Case measured,
            Case fileLock,
            Case keptHandle,
            @Nullable Target target) {}

    @Override
    public String name() {
        return "by-name";
    }

    @Override
    public void measure(Bench bench, Section section) throws Exception {
        List<Row> rows = bench.peers(Peer::isConclaveOrFileLock, section).stream()
                .flatMap(ByNameSuite::rowsOf)
                .toList();
        Comparison costs = Comparison.of(rows.stream().map(Row::measured).toList(), bench);
        Table table =
                section.table("Lock", "Call", "Lock and unlock", "Speed over `FileLock`", "Cost over a kept handle");
        for (Row row : rows) {
            Peer peer = row.measured().peer();
            double nanos = costs.score(row.measured()).nanos();
            double speed = costs.score(row.fileLock()).nanos() / nanos;
            table.row(
                    peer.label(),
                    row.call(),
                    Figures.time(nanos),
                    Figures.ratio(speed),
                    Figures.ratio(nanos / costs.score(row.keptHandle()).nanos()));
            if (peer == Peer.JDK && row.target() != null) {
                section.judge(row.target(), peer.label(), speed);
            }
        }
        section.paragraph("The target for a known name is a third of the 650 ns that release 0.1.0 took, as a ratio to"
                + " `FileLock`'s lock and unlock, which took 4,390 ns in that run.");
    }

    private static Stream<Row> rowsOf(Peer peer) {
        if (peer == Peer.FILE_LOCK) {
            return Stream.of(
                    new Row("new id, one byte for each", BYTE_PER_ID, BYTE_PER_ID, WHOLE_FILE, null),
                    new Row("the whole file", WHOLE_FILE, WHOLE_FILE, WHOLE_FILE, null));
        }
        Case kept = new Case(peer, NamesBenchmark.class, "keptHandle");
        return Stream.of(
                new Row("new id", new Case(peer, NamesBenchmark.class, "newName"), BYTE_PER_ID, kept, NEW_ID),
                new Row(
                        "known name, new handle",
                        new Case(peer, NamesBenchmark.class, "knownName"),
                        WHOLE_FILE,
                        kept,
                        KNOWN_NAME),
                new Row("known name, kept handle", kept, WHOLE_FILE, kept, null));
    }
}
