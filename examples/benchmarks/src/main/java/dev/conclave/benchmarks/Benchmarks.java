package dev.conclave.benchmarks;

import dev.conclave.benchmarks.harness.Bench;
import dev.conclave.benchmarks.harness.Effort;
import dev.conclave.benchmarks.harness.Scratch;
import dev.conclave.benchmarks.harness.Suite;
import dev.conclave.benchmarks.peers.Peer;
import dev.conclave.benchmarks.report.Machine;
import dev.conclave.benchmarks.report.Page;
import dev.conclave.benchmarks.report.Pages;
import dev.conclave.benchmarks.report.Section;
import dev.conclave.benchmarks.suites.ByNameSuite;
import dev.conclave.benchmarks.suites.ContentionSuite;
import dev.conclave.benchmarks.suites.FailoverSuite;
import dev.conclave.benchmarks.suites.HandOverSuite;
import dev.conclave.benchmarks.suites.IdleSuite;
import dev.conclave.benchmarks.suites.IsLeaderSuite;
import dev.conclave.benchmarks.suites.NamesSuite;
import dev.conclave.benchmarks.suites.OpenSuite;
import dev.conclave.benchmarks.suites.ReadWriteSuite;
import dev.conclave.benchmarks.suites.SemaphoreSuite;
import dev.conclave.benchmarks.suites.SizeSuite;
import dev.conclave.benchmarks.suites.StatusSuite;
import dev.conclave.benchmarks.suites.UncontendedSuite;
import dev.conclave.benchmarks.suites.WorkingSuite;
import dev.conclave.benchmarks.suites.ZooKeeperMembersSuite;
import dev.conclave.benchmarks.suites.ZooKeeperSuite;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command that runs the suites and rewrites their sections of the pages. */
@Command(
        name = "java @examples/benchmarks/target/run",
        description = "Measures Conclave beside its peers, and rewrites the tables and plots of the pages.",
        footer = "With --smoke, --peers or --jvm-flag it writes to examples/benchmarks/target/draft instead.",
        sortOptions = false)
public final class Benchmarks implements Callable<Integer> {
    /** The pages with generated sections, from the root of the repository. */
    private static final List<String> PAGES =
            List.of("docs/performance.md", "docs/papers.md", "examples/benchmarks/README.md");

    private final Path root = Path.of(System.getProperty("benchmarks.root", "")).normalize();

    @Parameters(
            paramLabel = "SUITE",
            description = "hand-over, working, failover, uncontended, by-name, contention, crowd, idle, is-leader,"
                    + " read-write, semaphore, zookeeper, zookeeper-members, names,"
                    + " size, open, status or papers. The default is all.")
    private List<String> selected = new ArrayList<>();

    @Option(names = "--smoke", description = "Only prove that the suites run. The figures mean nothing.")
    private boolean smoke;

    @Option(names = "--times", description = "Multiply the durations and samples of the timed suites.")
    private int times = 1;

    @Option(names = "--peers", split = ",", paramLabel = "PEER", description = "Some of: ${COMPLETION-CANDIDATES}.")
    private Set<Peer> peers = EnumSet.allOf(Peer.class);

    @Option(names = "--jvm-flag", paramLabel = "FLAG", description = "Pass a flag, such as a profiler's, to each fork.")
    private List<String> jvmFlags = new ArrayList<>();

    @Option(names = "--help", usageHelp = true, description = "Show this.")
    boolean help;

    private Benchmarks() {}

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Benchmarks())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        Map<String, Suite> suites = suites();
        if (!suites.keySet().containsAll(selected) || times < 1) {
            System.err.println("The suites are " + suites.keySet() + ", and --times is at least 1. See --help.");
            return ExitCode.USAGE;
        }
        Pages pages = new Pages(PAGES.stream().map(root::resolve).map(Page::new).toList());
        if (smoke || !jvmFlags.isEmpty() || peers.size() < Peer.values().length) {
            pages = pages.copyTo(root.resolve("examples/benchmarks/target/draft"));
        }
        Bench bench = new Bench(Scratch.untilExit(), new Effort(smoke, times), peers, jvmFlags);
        List<String> failed = new ArrayList<>();
        if (!selected.isEmpty()) {
            suites.keySet().retainAll(selected);
        }
        for (Suite suite : suites.values()) {
            try {
                run(suite, bench, pages.of(suite.name()));
            } catch (Exception e) {
                System.err.println("The suite " + suite.name() + " failed, and its section is unchanged.");
                e.printStackTrace();
                failed.add(suite.name());
            }
        }
        if (!failed.isEmpty()) {
            System.err.println("These suites failed: " + failed);
        }
        return failed.isEmpty() ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private Map<String, Suite> suites() {
        List<Suite> all = new ArrayList<>(List.of(
                new HandOverSuite(),
                new WorkingSuite(),
                new FailoverSuite(),
                new UncontendedSuite(),
                new ByNameSuite(),
                ContentionSuite.ofFew(),
                ContentionSuite.ofCrowd(),
                new ReadWriteSuite(),
                new SemaphoreSuite(),
                new ZooKeeperSuite(),
                new ZooKeeperMembersSuite(),
                new IdleSuite(),
                new IsLeaderSuite(),
                new NamesSuite(),
                new SizeSuite(),
                new OpenSuite(),
                new StatusSuite(root.resolve("offheap/target/conclave.jar"))));
        // The papers' suite needs core's schedule explorer, so it lives with the test sources.
        ServiceLoader.load(Suite.class).forEach(all::add);
        Map<String, Suite> byName = new LinkedHashMap<>();
        all.forEach(suite -> byName.put(suite.name(), suite));
        return byName;
    }

    private void run(Suite suite, Bench bench, Page page) throws Exception {
        System.out.println("== " + suite.name());
        long start = System.nanoTime();
        Section section = new Section();
        suite.measure(bench, section);
        if (suite.isTimed()) {
            section.paragraph(Machine.describe() + (times == 1 ? "" : " Run with `--times=" + times + "`."));
        }
        page.replace(suite.name(), section);
        long seconds = Duration.ofNanos(System.nanoTime() - start).toSeconds();
        System.out.printf(
                "%n%s%n%n== %s took %d s, and is in %s%n%n", section.markdown(), suite.name(), seconds, page.file());
    }
}
