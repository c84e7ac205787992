package dev.conclave.zookeeper;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Candidacy;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import dev.conclave.zookeeper.faults.Proxy;
import java.io.IOException;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class AgentIT {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private final Tools tools = new Tools(sandbox);

    private Child start(String address) {
        return tools.start(tools.agent(",engine='" + address + "'"));
    }

    @Test
    void aStandbyTakesOverFromAKilledLeaderAndEndsWithItsProgram() {
        Child leader = start(tools.address());
        long term = Long.parseLong(leader.readLine());
        Child standby = tools.start(Tools.withVariable(tools.address(), tools.agent("")));
        Tools.awaitError(standby, "at " + tools.location(Tools.server()) + ": process " + leader.pid());

        leader.kill();

        assertThat(Long.parseLong(standby.readLine())).isGreaterThan(term);
        assertThat(standby.ask("end")).isEqualTo("shutting down");
        assertThat(standby.awaitExit()).isZero();
    }

    @Test
    void aFrozenLeaderHaltsOnWakingAndAStandbyOutlastsAnOutage() throws IOException {
        Proxy proxy = tools.proxy();
        Child leader = start(tools.address(Tools.server(), Tools.SHORT));
        long term = Long.parseLong(leader.readLine());
        Child standby = start(tools.address(proxy.address(), Tools.SHORT));
        Tools.awaitError(standby, "Standing by");

        leader.freeze();
        proxy.cut();
        Tools.awaitError(standby, "can no longer be sure of its session");
        proxy.heal();

        assertThat(Long.parseLong(standby.readLine())).isGreaterThan(term);
        leader.thaw();
        assertThat(leader.awaitExit()).isEqualTo(76);
        assertThat(leader.nextLine()).as("No shutdown hook runs").isEmpty();
        Tools.awaitError(leader, "Halting, because term " + term);
        assertThat(standby.errors().lines()).hasSizeLessThan(6).allMatch(line -> line.startsWith("conclave: "));
    }

    @Test
    @Tag("long")
    void aLeaderThatIsCutOffHasHaltedBeforeASuccessorLeads() throws Exception {
        Proxy proxy = tools.proxy();
        Child leader = start(tools.address(proxy.address(), Tools.SHORT));
        long term = Long.parseLong(leader.readLine());
        Candidacy successor = tools.open().election("main").join();

        proxy.cut();

        assertThat(successor.awaitLeadership(Child.PATIENCE)).isTrue();
        assertThat(leader.process().isAlive()).isFalse();
        assertThat(leader.awaitExit()).isEqualTo(76);
        assertThat(successor.term()).isGreaterThan(term);
    }

    @Test
    void theJarShowsAnApplicationNothingButItsLauncher() throws IOException {
        try (ZipFile jar = new ZipFile(Tools.JAR)) {
            assertThat(jar.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry::getName))
                    .filteredOn(name -> !name.startsWith("META-INF/conclave/"))
                    .containsExactlyInAnyOrder(
                            "META-INF/MANIFEST.MF",
                            "dev/conclave/offheap/tools/agent/Launcher.class",
                            "dev/conclave/offheap/tools/agent/PayloadLoader.class");
        }
    }
}
