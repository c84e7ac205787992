package dev.conclave.host;

import static dev.conclave.testing.Sandbox.inThread;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.testing.Sandbox;
import dev.conclave.testing.Task;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Creating, joining and leaving a domain: all at once, without end, or cut short by a kill. */
class ComingAndGoingTest extends Host {
    private static final int KILLS = Boolean.getBoolean("conclave.long") ? 50 : 2;

    @Test
    void aKillWhileCreatingOrJoiningLeavesNothingThatTheNextMemberCannotClear() throws IOException {
        for (int kill = 0; kill < KILLS; kill++) {
            Remote victim = start();
            victim.run("create-and-join");
            victim.freezeWhen(() -> hasFile("~draft") && hasFile(".sock"));
            victim.kill();
            assertThat(victim.child().errors()).isEmpty();

            for (Path directory : list(sandbox.directory())) {
                assertAsGoodAsNew(directory);
                Sandbox.delete(directory);
            }
        }
    }

    private boolean hasFile(String part) throws IOException {
        try (Stream<Path> files = Files.walk(sandbox.directory())) {
            return files.anyMatch(file -> file.toString().contains(part));
        }
    }

    private void assertAsGoodAsNew(Path directory) throws IOException {
        Conclave.Builder builder =
                sandbox.builder().directory(directory).members(2).names(256).decisions(0);
        try (Conclave first = builder.open();
                Conclave second = builder.open()) {
            FencedLock lock = first.lock(Puppet.NAME);
            assertThat(lock.tryLock()).isTrue();
            assertThat(second.lock(Puppet.NAME).tryLock()).isFalse();
            lock.unlock();
        }
        assertThat(list(directory))
                .containsExactlyInAnyOrder(directory.resolve("test.registers"), directory.resolve("test.members"));
    }

    @Test
    void processesThatCreateADomainAtOnceAllJoinTheSameOne() throws IOException {
        List<Remote> creators = Stream.generate(this::start).limit(6).toList();
        for (int round = 0; round < 5; round++) {
            Path directory = sandbox.directory().resolve(round + "/not/yet/there");
            creators.forEach(creator -> creator.child().send("open names 256 directory " + directory));
            creators.forEach(Remote::result);

            assertThat(sandbox.builder().directory(directory).inspect().members())
                    .hasSize(creators.size());
            assertExclusion(creators, 10);
            creators.forEach(creator -> creator.run("close"));
            assertThat(list(directory)).hasSize(2);
        }
    }

    /** It waits out the patience that creators have with each other. */
    @Tag("long")
    @Test
    void aCreatorThatNeverFinishesOnlyDelaysTheOthers() throws IOException {
        shell("umask 077; touch test.members");
        try (FileChannel members = FileChannel.open(members(), StandardOpenOption.WRITE)) {
            assertThat(members.tryLock(0, 1, false)).isNotNull();

            assertThat(start().hold()).isPositive();
        }
    }

    /** A long path is reached through a descriptor, and no thread may rely on one that another is about to close. */
    @Test
    void threadsThatComeAndGoAtOnceNeverDisturbEachOther() throws Exception {
        List<Path> directories = Stream.of("a", "b")
                .map(name -> sandbox.directory().resolve(name.repeat(150)))
                .toList();
        List<Task<Object>> threads = new ArrayList<>();
        for (int i = 0; i < 8; i++) {
            Conclave.Builder builder = small(sandbox.builder()).directory(directories.get(i % 2));
            threads.add(inThread(() -> {
                Workloads.openAndClose(builder, 100);
                return builder;
            }));
        }
        for (Task<Object> thread : threads) {
            thread.join();
        }
        for (Path directory : directories) {
            assertThat(list(directory)).hasSize(2);
        }
    }

    @Test
    void theOnlySlotPassesFromOneKilledHolderToTheNext() {
        sandbox.open(builder -> small(builder).members(1)).close();
        long last = 0;
        for (Remote holder : Stream.generate(this::start).limit(3).toList()) {
            long token = holder.hold();
            assertThat(token).isGreaterThan(last);
            assertThat(holder.run("died")).isEqualTo(Boolean.toString(last != 0));
            holder.kill();
            last = token;
        }
    }

    @Test
    void tokensAndTermsKeepRisingAfterTheWallClockStepsBack() throws IOException {
        open().close();
        // This is the file of a host whose clock was a year ahead until a moment ago.
        long ahead = Duration.ofMillis(System.currentTimeMillis()).plusDays(365).toNanos();
        try (FileChannel file = FileChannel.open(registers(), StandardOpenOption.WRITE)) {
            file.write(
                    ByteBuffer.allocate(Long.BYTES)
                            .order(ByteOrder.nativeOrder())
                            .putLong(0, ahead),
                    DomainLayout.RESTART_FLOOR * Long.BYTES);
        }
        long token = ahead;
        long term = ahead;
        for (Remote member : List.of(start(), start())) {
            long earlierToken = token;
            long earlierTerm = term;
            token = member.hold();
            member.run("join");
            term = member.number("lead");
            assertThat(token).isGreaterThan(earlierToken);
            assertThat(term).isGreaterThan(earlierTerm);
            member.kill();
        }
    }
}
