package dev.conclave.zookeeper.faults;

import static dev.conclave.testing.Child.PATIENCE;
import static dev.conclave.testing.Sandbox.eventually;
import static dev.conclave.testing.Sandbox.inThread;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import dev.conclave.testing.Task;
import dev.conclave.zookeeper.Servers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import org.apache.curator.framework.CuratorFramework;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Forked members, two to a host, compete on a three-node ensemble while faults strike them and it, several at a time. After
 * each round every member must get the lock again.
 */
class ChaosTest {
    private static final Duration TIMEOUT = Duration.ofMillis(1_500);
    private static final int LONG_RUN_FAULTS = 500;

    /** As seen from the election's leader, who is the holder. */
    private enum Role {
        HOLDER,
        NEIGHBOUR,
        WAITER
    }

    private record Blow(Role role, MemberFault fault) {}

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private final long seed = Long.getLong("conclave.seed", System.nanoTime());
    private final Random random = new Random(seed);
    private final History history = new History();
    private final List<Machine> machines = new ArrayList<>();
    private final Map<String, Integer> tally = new TreeMap<>();
    private Ensemble ensemble;
    private Machine holder;
    private int faults;

    @Test
    void eachFaultOnce() throws Exception {
        start(2);
        round(
                null,
                new Blow(Role.HOLDER, MemberFault.KILL),
                new Blow(Role.WAITER, MemberFault.LOST_REPLY_TO_CREATE),
                new Blow(Role.WAITER, MemberFault.LONG_FREEZE));
        round(
                null,
                new Blow(Role.HOLDER, MemberFault.LONG_FREEZE),
                new Blow(Role.NEIGHBOUR, MemberFault.KILL),
                new Blow(Role.WAITER, MemberFault.LOST_REPLY_TO_DELETE));
        round(
                null,
                new Blow(Role.HOLDER, MemberFault.LONG_CUT),
                new Blow(Role.NEIGHBOUR, MemberFault.LONG_FREEZE),
                new Blow(Role.WAITER, MemberFault.KILL));
        round(EnsembleFault.FOLLOWER_CUT_OFF);
        round(EnsembleFault.LEADER_KILLED, new Blow(Role.HOLDER, MemberFault.SHORT_CUT));
        round(EnsembleFault.QUORUM_LOST, new Blow(Role.HOLDER, MemberFault.SHORT_FREEZE));
        round(EnsembleFault.ALL_RESTARTED);
        finish();
    }

    @Test
    @Tag("long")
    void hundredsOfFaults() throws Exception {
        start(3);
        for (int round = 0; faults < Integer.getInteger("conclave.faults", LONG_RUN_FAULTS); round++) {
            // One or two members are spared, so that somebody is there to take over.
            List<Role> roles = new ArrayList<>(
                    List.of(Role.HOLDER, Role.NEIGHBOUR, Role.WAITER, Role.WAITER, Role.WAITER, Role.WAITER));
            Collections.shuffle(roles, random);
            round(
                    round % 3 == 2 ? any(EnsembleFault.values()) : null,
                    roles.stream()
                            .limit(4 + random.nextInt(2))
                            .map(role -> new Blow(role, any(MemberFault.values())))
                            .toArray(Blow[]::new));
        }
        finish();
    }

    private <T> T any(T[] choices) {
        return choices[random.nextInt(choices.length)];
    }

    private void start(int hosts) throws Exception {
        System.out.println("Seed " + seed);
        ensemble = sandbox.own(new Ensemble(Servers.TICK_MILLIS));
        for (int i = 0; i < 2 * hosts; i++) {
            machines.add(
                    sandbox.own(new Machine(sandbox.directory().resolve("host-" + i / 2), ensemble, TIMEOUT, history)));
        }
        awaitProgress();
    }

    private void round(EnsembleFault ensembleFault, Blow... blows) throws Exception {
        List<Machine> spared = new ArrayList<>(machines);
        Collections.shuffle(spared, random);
        List<Task<Object>> strikes = new ArrayList<>();
        for (Blow blow : blows) {
            Machine target = spared.stream()
                    .filter(machine -> roleOf(machine) == blow.role())
                    .findFirst()
                    .orElseThrow();
            spared.remove(target);
            double share = random.nextDouble();
            strikes.add(inThread(() -> {
                blow.fault().strike(target, TIMEOUT, share);
                return null;
            }));
            count(blow.fault() + " of a " + blow.role());
        }
        if (ensembleFault != null) {
            ensembleFault.strike(ensemble, holder, TIMEOUT.toMillis() * 5 / 4);
            count(ensembleFault.toString());
        }
        for (Task<Object> strike : strikes) {
            strike.join();
        }
        awaitProgress();
        assertThat(history.violations()).as("with seed " + seed).isEmpty();
    }

    private Role roleOf(Machine machine) {
        return machine.equals(holder) ? Role.HOLDER : machine.host.equals(holder.host) ? Role.NEIGHBOUR : Role.WAITER;
    }

    private void count(String fault) {
        tally.merge(fault, 1, Integer::sum);
        faults++;
    }

    private void awaitProgress() {
        long since = System.nanoTime();
        for (Machine machine : machines) {
            Child child = machine.child();
            eventually().pollInterval(Duration.ofMillis(10)).until(() -> {
                assertThat(child.process().isAlive()).as(child::errors).isTrue();
                return history.hasLockedSince(child.pid(), since);
            });
        }
        long leader = eventually()
                .until(() -> history.leaderSince(since), Optional::isPresent)
                .orElseThrow();
        holder = machines.stream()
                .filter(machine -> machine.child().pid() == leader)
                .findAny()
                .orElseThrow();
    }

    /** The workers keep their sessions, so a node that one of them has lost track of would stay. */
    private void finish() throws Exception {
        machines.forEach(machine -> machine.child().send("rest"));
        eventually()
                .until(() -> machines.stream()
                        .allMatch(machine -> history.isResting(machine.child().pid())));
        CuratorFramework onlooker =
                sandbox.own(Servers.client(ensemble.address(ensemble.leader()), builder -> builder));
        eventually()
                .untilAsserted(() -> assertThat(Servers.tree(onlooker, "/conclave/test"))
                        .as("tickets and occupants")
                        .noneMatch(node -> node.matches(".*\\p{XDigit}{32}\\.\\d+.*")));

        Conclave newcomer =
                sandbox.open(builder -> builder.engine("zookeeper://" + ensemble.address(ensemble.leader())));
        for (FencedLock lock : List.of(
                newcomer.lock(Worker.LOCK),
                newcomer.lock("hold"),
                newcomer.readWriteLock("index").writeLock())) {
            lock.tryHold(PATIENCE).orElseThrow().close();
        }
        for (int i = 0; i < Worker.PERMITS; i++) {
            sandbox.own(newcomer.semaphore("permits", Worker.PERMITS)
                    .tryHold(PATIENCE)
                    .orElseThrow());
        }
        assertThat(newcomer.election(Worker.ELECTION).join().awaitLeadership(PATIENCE))
                .isTrue();

        System.out.println(faults + " faults: " + tally + "\n" + history);
        assertThat(history.violations()).as("with seed " + seed).isEmpty();
    }
}
