package dev.conclave.host;

import static dev.conclave.testing.Sandbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.offheap.format.SlotLayout;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Hosts on which a live member looks dead, or a dead one alive. */
class ProofOfDeathTest extends Host {
    private static final String NOT_LINUX = "-Dos.name=FreeBSD";

    private List<String> containerWithBootIdFrom(String file) {
        return Stream.concat(
                        container().stream(),
                        afterMounting("-n", "mount --bind " + file + " /proc/sys/kernel/random/boot_id").stream())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"boot_id", "/proc/sys/kernel/random/uuid"})
    void aBootIdThatAContainerMountedIsNoProofOfAReboot(String source) {
        shell("cat /proc/sys/kernel/random/uuid > boot_id");
        List<String> container =
                containerWithBootIdFrom(sandbox.directory().resolve(source).toString());
        Remote inside = startUnder(container);
        Remote outside = start();
        for (List<Remote> roles : List.of(List.of(inside, outside), List.of(outside, inside))) {
            String open = "open " + SMALL + " directory " + sandbox.directory() + "/"
                    + roles.get(0).child().pid();
            roles.get(0).run(open);
            roles.get(0).run("lock");
            shell("rm */*.sock */test.members");
            assertThat(roles.get(1).refusal(open)).contains("deleted or replaced");
            shell("rm -r " + roles.get(0).child().pid());
        }
    }

    @Test
    void theKernelsOwnBootIdProvesAReboot() throws IOException {
        Remote holder = startUnder(container());
        holder.hold();
        holder.kill();
        shell("rm *.sock");
        assertRefused(sandbox.builder());

        // Now it is the record of a member that lived before the last boot.
        int boot = new SlotLayout(32, 64).record(0) + SlotLayout.BOOT;
        try (RandomAccessFile file = new RandomAccessFile(registers().toFile(), "rw")) {
            LongBuffer words = file.getChannel()
                    .map(FileChannel.MapMode.READ_WRITE, 0, file.length())
                    .order(ByteOrder.nativeOrder())
                    .asLongBuffer();
            assumeTrue((int) words.get(boot) != 0, "This host does not show the kernel's boot id");
            words.put(boot, words.get(boot) ^ 1);
        }
        assertThat(open().lock(Puppet.NAME).tryLock()).isTrue();
    }

    @Test
    void aProcessThatHidepidHidesIsNotTakenForDead() throws IOException {
        assumePermitted(List.of("setpriv", "--reuid=61001", "--regid=61001", "--clear-groups"));
        List<String> hidden = afterMounting("mount -t proc -o hidepid=2 proc /proc");
        shell("chown 61001 .");
        Remote holder = startAs(hidden, 61001, 61001, 61001);
        Remote newcomer = startAs(hidden, 61001, 61002, 61002);
        holder.hold();
        shell("rm *.sock test.members");
        assertThat(newcomer.refusal("open")).contains("deleted or replaced");

        holder.kill();
        assertThat(startAs(List.of(), 61001, 61002, 61002).hold())
                .as("A member with a whole /proc")
                .isPositive();
    }

    /** Each start is a new mount of the overlay, as each start of a container is. */
    private Remote startOnOverlay(List<String> wrapper) {
        shell("mkdir -p lower upper work merged");
        String options = "lowerdir=%1$s/lower,upperdir=%1$s/upper,workdir=%1$s/work".formatted(sandbox.directory());
        return startUnder(Stream.concat(
                        wrapper.stream(),
                        afterMounting("mount -t overlay -o " + options + " none " + sandbox.directory() + "/merged")
                                .stream())
                .toList());
    }

    private String openIn(String layer) {
        return "open " + SMALL + " directory " + sandbox.directory().resolve(layer);
    }

    @ParameterizedTest(name = "the holder uses the overlay: {0}")
    @ValueSource(booleans = {false, true})
    void anOverlayAndItsUpperLayerAreNotMixed(boolean holderOnOverlay) {
        Remote onOverlay = startOnOverlay(List.of());
        Remote onLayer = start();
        Remote holder = holderOnOverlay ? onOverlay : onLayer;
        Remote newcomer = holderOnOverlay ? onLayer : onOverlay;
        String newcomersWay = openIn(holderOnOverlay ? "upper" : "merged");
        holder.run(openIn(holderOnOverlay ? "merged" : "upper"));
        long token = holder.number("lock");
        assertThat(newcomer.refusal(newcomersWay)).contains("through another mount", "Have all members use the same");
        assertThat(sandbox.builder()
                        .directory(sandbox.directory().resolve("upper"))
                        .inspect()
                        .members())
                .hasSize(1);

        holder.kill();
        newcomer.run(newcomersWay);
        assertThat(newcomer.number("lock")).isGreaterThan(token);
    }

    @Test
    void twoMountsOfOneOverlayExcludeEachOther() {
        Remote holder = startOnOverlay(List.of());
        holder.run(openIn("merged"));
        holder.run("lock");
        Remote rival = startOnOverlay(List.of());
        rival.run(openIn("merged"));
        assertThat(rival.run("try")).isEqualTo("false");
    }

    @Test
    void aContainerOnItsOwnOverlayRecoversAfterARestart() {
        long last = 0;
        for (int start = 0; start < 2; start++) {
            Remote holder = startOnOverlay(container());
            holder.run(openIn("merged"));
            long token = holder.number("lock");
            holder.run("sibling");
            assertThat(token).isGreaterThan(last);
            assertThat(holder.run("died")).isEqualTo(Boolean.toString(last != 0));
            holder.kill();
            last = token;
        }
    }

    @Test
    void onOtherSystemsARefusedConnectionIsNoProof() {
        Remote holder = start(NOT_LINUX);
        Remote rival = start(NOT_LINUX);
        long token = holder.hold();
        holder.run("refuse");
        freezeWithoutItsByte(holder);
        rival.run("open");
        assertThat(rival.run("try")).isEqualTo("false");

        holder.kill();
        assertThat(rival.number("lock")).isGreaterThan(token);
    }

    @Test
    void onOtherSystemsTheLongestNameFitsInADeepTemporaryDirectory() throws IOException {
        String open = "open domain " + "n".repeat(64) + " directory "
                + sandbox.directory().resolve("d".repeat(120)) + " " + SMALL;
        Remote holder = start(NOT_LINUX);
        Remote rival = start(NOT_LINUX);
        holder.run(open);
        long token = holder.number("lock");
        rival.run(open);
        assertThat(rival.run("try")).isEqualTo("false");
        holder.kill();
        assertThat(rival.number("lock")).isGreaterThan(token);
        rival.run("close");
        for (Path file : list(Path.of("/tmp"))) {
            assertThat(Files.isSymbolicLink(file)
                            && Files.readSymbolicLink(file).startsWith(sandbox.directory()))
                    .as("%s is left", file)
                    .isFalse();
        }
    }

    @Test
    void aChildThatInheritedTheSocketDoesNotKeepADeadHoldersLock() throws Exception {
        Path childsPid = sandbox.directory().resolve("child");
        Remote holder = start("-XX:OnOutOfMemoryError=echo $$ > " + childsPid + " && kill -9 %p && exec sleep 600");
        long token = holder.hold();
        holder.run("join");
        holder.run("lead");
        Conclave rival = open();
        Candidacy candidacy = rival.election(Puppet.NAME).join();
        Remote waiter = start();
        waiter.run("open");
        waiter.child().send("lock");

        holder.child().send("overflow");
        holder.child().awaitExit();
        ProcessHandle child = ProcessHandle.of(
                        Long.parseLong(Files.readString(childsPid).strip()))
                .orElseThrow();
        sandbox.own(child::destroyForcibly);

        assertThat(Long.parseLong(waiter.result())).isGreaterThan(token);
        eventually().until(candidacy::isLeader);
        assertThat(child.isAlive()).isTrue();
    }
}
