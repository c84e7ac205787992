package dev.conclave.offheap.format;

import static dev.conclave.Consensus.Algorithm.RANDOMIZED;
import static dev.conclave.Consensus.Algorithm.SOLO_FAST;
import static dev.conclave.testing.Child.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.DomainSettings;
import dev.conclave.DomainStatus;
import dev.conclave.DomainStatus.Decision;
import dev.conclave.DomainStatus.HeldLease;
import dev.conclave.DomainStatus.HeldLock;
import dev.conclave.FencedLock;
import dev.conclave.Strategy;
import dev.conclave.offheap.engine.DomainMember;
import dev.conclave.testing.Inside;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Opens a domain that a release with format version 1 wrote, as {@link Recorder} describes. Its tokens start in the
 * year 2200, so a later token is only greater if it really comes from the file, and not from the clock.
 */
class FormatCompatibilityTest {
    private static final long FLOOR = 7_258_118_400_000_000_000L;
    private static final String UNICODE = "grüße-😀";

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    @BeforeEach
    void restore() throws IOException {
        Path file = sandbox.directory().resolve("test.registers");
        try (InputStream stored = new GZIPInputStream(getClass().getResourceAsStream("version-1.registers.gz"))) {
            Files.copy(stored, file);
        }
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    }

    @Test
    void anOnlookerReadsAllOfIt() {
        DomainStatus status = sandbox.builder().inspect();
        assertThat(status.settings()).isEqualTo(new DomainSettings(4, 8, 4, 1, Strategy.COMBINED, 2));
        assertThat(status.members()).isEmpty();
        assertThat(status.locks())
                .extracting(HeldLock::name, HeldLock::holder, HeldLock::token)
                .containsExactly(tuple("abandoned", Optional.empty(), FLOOR + 1));
        assertThat(status.leases())
                .extracting(HeldLease::name, HeldLease::token)
                .containsExactly(tuple("lease", FLOOR + 1));
        assertThat(status.testAndSets()).containsExactly("flag");
        assertThat(status.decisions())
                .containsExactly(
                        new Decision("number", SOLO_FAST, Optional.of(-42L)),
                        new Decision("randomized", RANDOMIZED, Optional.of("x".repeat(256))),
                        new Decision("text", SOLO_FAST, Optional.of(UNICODE)));
    }

    @Test
    void aMemberCarriesOnWhereItsWritersStopped() throws InterruptedException {
        Conclave member = sandbox.open();
        assertNextHold(member.lock(UNICODE), FLOOR + 4, false);
        assertNextHold(member.lock("abandoned"), FLOOR + 2, true);
        Candidacy candidacy = member.election("election").join();
        assertThat(candidacy.awaitLeadership(PATIENCE)).isTrue();
        assertThat(candidacy.term()).isEqualTo(FLOOR + 3);
        assertThat(member.lease("lease").tryAcquire(PATIENCE)).isEmpty();
        assertThat(member.lease("lease").release(FLOOR + 1)).isTrue();
        assertThat(member.testAndSet("flag").testAndSet()).isTrue();
        assertThat(member.consensus("number").propose(1)).isEqualTo(-42);
        assertThat(member.consensus("text").propose("other")).isEqualTo(UNICODE);
        assertThat(member.consensus("randomized", RANDOMIZED).propose("other")).isEqualTo("x".repeat(256));
    }

    private static void assertNextHold(FencedLock lock, long token, boolean previousHolderDied) {
        assertThat(lock.tryLock()).isTrue();
        assertThat(lock.fencingToken()).isEqualTo(token);
        assertThat(lock.previousHolderDied()).isEqualTo(previousHolderDied);
        lock.unlock();
    }

    /** The stored domain has one strategy and small sizes. This notices a change to the layout of the others. */
    @ParameterizedTest
    @CsvSource({"COMBINED,33284096", "WAIT_FREE,29351936", "OBSTRUCTION_FREE,29351936"})
    void defaultDomainsKeepTheirSize(Strategy strategy, long bytes) {
        assertThat(new DomainLayout(new DomainSettings(64, 4096, 512, 100, strategy, 4)).fileBytes())
                .isEqualTo(bytes);
    }

    /** Records a domain in today's format. Its arguments are an empty directory and the file to write. */
    static final class Recorder {
        @SuppressWarnings("LockNotBeforeTry")
        public static void main(String[] args) throws Exception {
            Path directory = Path.of(args[0]);
            Conclave.Builder builder = Conclave.builder(Sandbox.DOMAIN)
                    .directory(directory)
                    .members(4)
                    .names(8)
                    .decisions(4)
                    .randomizedDecisions(1)
                    .chainLength(2);
            try (Conclave founder = builder.open()) {
                Inside.registers(founder).write(DomainLayout.RESTART_FLOOR, FLOOR);
            }
            DomainMember member = (DomainMember) builder.open();
            for (int i = 0; i < 3; i++) {
                member.lock(UNICODE).lock();
                member.lock(UNICODE).unlock();
            }
            member.lock("abandoned").lock();
            Candidacy candidacy = member.election("election").join();
            candidacy.awaitLeadership(PATIENCE);
            candidacy.resign();
            candidacy.awaitLeadership(PATIENCE);
            member.lease("lease").tryAcquire(Duration.ofDays(365_000)).orElseThrow();
            member.testAndSet("flag").testAndSet();
            member.consensus("number").propose(-42);
            member.consensus("text").propose(UNICODE);
            member.consensus("randomized", RANDOMIZED).propose("x".repeat(256));
            // Leaves the lock and the leadership as a death and an eviction would, with no trace of this host.
            SlotLayout slots = Inside.layout(member).slots();
            Inside.slots(member).vacate(0, Inside.slots(member).occupant(0));
            member.place().presence().close();
            for (int i = slots.record(0); i < slots.record(1); i++) {
                Inside.registers(member).write(i, 0);
            }
            try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(Path.of(args[1])))) {
                Files.copy(directory.resolve("test.registers"), out);
            }
        }
    }
}
