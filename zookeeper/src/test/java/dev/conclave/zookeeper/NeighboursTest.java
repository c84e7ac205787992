package dev.conclave.zookeeper;

import static dev.conclave.testing.Child.PATIENCE;
import static dev.conclave.testing.Sandbox.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.Hold;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Real processes and signals. Where the time-out is a minute, only a neighbour's proof can end a session in time. */
class NeighboursTest {
    private static final Duration WELL_WITHIN_THE_TIME_OUT = Duration.ofSeconds(30);

    @RegisterExtension
    final ZooKeeperFixture domain = new ZooKeeperFixture();

    /** Holds a lock and leads, and answers each line with whether it still does either. */
    public static final class Holder {
        private Holder() {}

        public static void main(String[] args) throws Exception {
            Conclave member = Conclave.builder(Sandbox.DOMAIN)
                    .directory(Path.of(args[0]))
                    .engine(args[1])
                    .open();
            Hold hold = member.lock("a").hold();
            Candidacy me = member.election("e").join();
            me.awaitLeadership(Duration.ofMinutes(1));
            BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
            while (input.readLine() != null) {
                System.out.println(hold.isValid() || me.isLeader());
            }
        }
    }

    private Child holder(String timeout) {
        String address =
                "zookeeper://" + Servers.shared().getConnectString() + domain.path() + "?session-timeout=" + timeout;
        Child holder = domain.own(new Child(new ProcessBuilder(
                Child.java(List.of(), Holder.class, domain.directory().toString(), address))));
        assertThat(holder.ask("valid?")).isEqualTo("true");
        return holder;
    }

    private static Conclave hostMember(Conclave member) {
        return ZooKeeperMember.of(member).orElseThrow().hostMember().orElseThrow();
    }

    @Test
    void aCopyOfTheDirectoryProvesNothingButTheDirectoryDoesEvenToALateComer() throws Exception {
        Child holder = holder("60s");
        Path copy = domain.directory().resolve("copy");
        Files.createDirectory(
                copy, PosixFilePermissions.asFileAttribute(Files.getPosixFilePermissions(domain.directory())));
        try (Stream<Path> files = Files.list(domain.directory())) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Files.copy(file, copy.resolve(file.getFileName()), StandardCopyOption.COPY_ATTRIBUTES);
            }
        }
        // Only now, since the host engine refuses a copy that names a process which it can see running.
        holder.kill();
        Conclave clone = domain.open(builder -> builder.directory(copy));
        eventually()
                .until(() -> hostMember(clone).status().locks().stream()
                        .anyMatch(lock -> lock.holder().isEmpty()));
        assertThat(clone.lock("a").tryHold(Duration.ofMillis(700))).isEmpty();

        domain.open();

        try (Hold hold = clone.lock("a").tryHold(WELL_WITHIN_THE_TIME_OUT).orElseThrow()) {
            assertThat(hold.previousHolderDied()).isTrue();
        }
        assertThat(clone.election("e").join().awaitLeadership(WELL_WITHIN_THE_TIME_OUT))
                .isTrue();
    }

    @Test
    void aFrozenHolderIsLeftToTheTimeOutAndKnowsOnWaking() throws Exception {
        Conclave neighbour = domain.open();
        Child holder = holder("4s");
        Candidacy me = neighbour.election("e").join();
        holder.freeze();
        long frozen = System.nanoTime();
        holder.send("valid?");

        try (Hold hold = neighbour.lock("a").tryHold(PATIENCE).orElseThrow()) {
            assertThat(Duration.ofNanos(System.nanoTime() - frozen)).isGreaterThan(Duration.ofSeconds(2));
            assertThat(me.awaitLeadership(PATIENCE)).isTrue();
            holder.thaw();
            assertThat(holder.readLine()).isEqualTo("false");
            assertThat(hold.previousHolderDied()).isTrue();
        }
    }

    @Test
    void aJoinerFreesTheLockOfASessionThatEndedUnwatched() {
        holder("2s").kill();
        eventually().until(() -> domain.builder().inspect().members().isEmpty());
        Conclave joiner = hostMember(domain.open());
        eventually().until(() -> joiner.status().locks().size() == 1);
    }

    @Test
    void aMemberWorksWithoutAUsableDirectory() throws Exception {
        Path file = Files.createFile(domain.directory().resolve("file"));
        Conclave member = domain.open(builder -> builder.directory(file));
        assertThat(ZooKeeperMember.of(member).orElseThrow().hostMember()).isEmpty();
        member.lock("a").hold().close();
    }
}
