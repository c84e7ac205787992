package dev.conclave.host;

import static dev.conclave.testing.Sandbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Backend;
import dev.conclave.Member;
import dev.conclave.testing.Child;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The library in JVMs of different versions and flags: its back ends, virtual threads, and what it leaves behind. */
class JvmTest extends Host {
    private static final String[] CHRONICLE = Child.CHRONICLE_FLAGS.toArray(String[]::new);

    @Test
    void withoutFlagsAutoTakesTheJdkAndChronicleIsRefusedWithTheFlagsToAdd() throws IOException {
        Remote member = start();

        assertThat(member.refusal("open backend CHRONICLE"))
                .contains("ConclaveException")
                .contains(Child.CHRONICLE_FLAGS);
        assertThat(list(sandbox.directory())).isEmpty();

        assertThat(member.run("open " + SMALL)).isEqualTo("JDK");
        assertThat(member.child().errors()).isEmpty();
    }

    @Test
    void processesOnEitherBackEndExcludeAndSucceedEachOther() throws IOException {
        Remote auto = Runtime.version().feature() < 24 ? start(CHRONICLE) : start(chronicleWithUnsafe("allow"));
        Remote named = start(CHRONICLE);
        Remote jdk = start(CHRONICLE);
        auto.run("interrupted open " + SMALL);
        named.run("open backend CHRONICLE");
        jdk.run("open backend JDK");
        assertThat(sandbox.builder().inspect().members())
                .extracting(Member::backend)
                .containsExactly(Backend.CHRONICLE, Backend.CHRONICLE, Backend.JDK);

        assertExclusion(List.of(auto, jdk, named), 300);
        long token = auto.number("lock");
        auto.kill();
        assertThat(jdk.number("lock")).isGreaterThan(token);
        jdk.kill();
        assertThat(named.number("lock")).isGreaterThan(token + 1);
        assertThat(named.run("died")).isEqualTo("true");

        // Chronicle logs where it was loaded from, at the level INFO. From JDK 24, Unsafe is quiet only if allowed.
        assertThat(auto.child().errors().lines()).allMatch(line -> line.contains("] INFO "));
    }

    @Test
    void autoTakesTheJdkWhereUnsafeIsDenied() throws IOException {
        Remote member = startOnJdk25(chronicleWithUnsafe("deny"));

        assertThat(member.run("open " + SMALL)).isEqualTo("JDK");
        assertThat(member.run("try")).isEqualTo("true");
        assertThat(member.refusal("open backend CHRONICLE")).contains("failed to start", "sun.misc.Unsafe");
    }

    private static String[] chronicleWithUnsafe(String access) {
        return Stream.concat(Stream.of(CHRONICLE), Stream.of("--sun-misc-unsafe-memory-access=" + access))
                .toArray(String[]::new);
    }

    /** With one carrier thread, a virtual thread that kept its carrier while it waited would stop all the others. */
    @Test
    void virtualThreadsOpenLockLeadAndClose() throws IOException {
        Remote virtual = startOnJdk25(
                "-Djdk.virtualThreadScheduler.parallelism=1", "-Djdk.virtualThreadScheduler.maxPoolSize=1");
        Remote platform = start();
        Path tally = newTally();
        virtual.run("describe " + SMALL);
        platform.run("open " + SMALL);

        virtual.child().send("count-virtually " + tally);
        platform.run("count " + tally + " 500");
        virtual.result();

        assertThat(countIn(tally)).isEqualTo(Workloads.VIRTUAL_THREADS + 500);
    }

    /** It also reuses one slot 10,000 times. */
    @Test
    void nothingLeaksOverTenThousandOpensAndCloses() {
        Remote member = start(CHRONICLE);
        cycleOnBothBackEnds(member, 40);
        Resources before = Resources.of(member);

        cycleOnBothBackEnds(member, 10_000);

        eventually().untilAsserted(() -> {
            Resources after = Resources.of(member);
            assertThat(after.descriptors).isLessThanOrEqualTo(before.descriptors);
            assertThat(after.threads).isLessThanOrEqualTo(before.threads);
            assertThat(after.mappings).isZero();
            assertThat(after.files).isEqualTo(2);
            assertThat(after.heapKilobytes).isLessThan(before.heapKilobytes + 200);
        });
    }

    private static void cycleOnBothBackEnds(Remote member, int times) {
        // In batches, each of which ends well within a test's patience.
        for (int batch = 0; batch < 20; batch++) {
            member.run("describe " + SMALL + " backend " + (batch % 2 == 0 ? Backend.JDK : Backend.CHRONICLE));
            member.run("cycle " + times / 20);
        }
    }

    private record Resources(int descriptors, int threads, int mappings, int files, int heapKilobytes) {
        static Resources of(Remote member) {
            int[] counts = Stream.of(member.run("resources").split(" "))
                    .mapToInt(Integer::parseInt)
                    .toArray();
            return new Resources(counts[0], counts[1], counts[2], counts[3], counts[4]);
        }
    }
}
