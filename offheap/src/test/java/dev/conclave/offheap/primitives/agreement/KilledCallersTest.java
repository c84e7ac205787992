package dev.conclave.offheap.primitives.agreement;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.Consensus.Algorithm;
import dev.conclave.Strategy;
import dev.conclave.testing.Child;
import dev.conclave.testing.Inside;
import dev.conclave.testing.Sandbox;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Two JVMs hold one slot in turn. Each is killed with a call in progress on every object, stopped after another number
 * of writes on each. Then a successor in that slot and a bystander finish the objects: four callers, in a domain of
 * three.
 */
class KilledCallersTest {
    private static final int MEMBERS = 3;
    private static final int VICTIMS = 2;
    private static final int SUCCESSOR = 2;
    private static final int BYSTANDER = 3;
    private static final String FLAG = "flag";
    private static final String STOPPED = "stopped";

    /** More than any lone call takes. */
    private static final int WRITES = 48;

    /** The first victim stops at each write several times, and the second stops elsewhere each time. */
    private static final int OBJECTS = 4 * WRITES;

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private final List<List<String>> victimsAnswers = IntStream.range(0, OBJECTS)
            .<List<String>>mapToObj(i -> new ArrayList<>())
            .toList();

    @ParameterizedTest
    @EnumSource
    void proposersKilledAfterAnyWriteNeitherBreakAgreementNorCorruptTheValue(Algorithm algorithm) {
        Conclave bystander = createDomain(Strategy.COMBINED);
        Conclave successor = killVictims(algorithm.name());

        Set<Integer> winners = new HashSet<>();
        for (int object = 0; object < OBJECTS; object++) {
            String name = Integer.toString(object);
            List<String> answers = new ArrayList<>(victimsAnswers.get(object));
            bystander.consensus(name).decidedString().ifPresent(answers::add);
            for (int caller : survivorsInOrder(object)) {
                Conclave member = caller == SUCCESSOR ? successor : bystander;
                answers.add(member.consensus(name, algorithm).propose(Proposals.of(caller, name)));
            }

            String decided = bystander.consensus(name).decidedString().orElseThrow();
            int winner = Proposals.ofAll(BYSTANDER + 1, name).indexOf(decided);
            assertThat(winner).as("the proposer of %s", decided).isNotNegative();
            assertThat(answers).isSubsetOf(decided, STOPPED);
            // A victim counts only where its value won although its call never returned.
            if (winner >= VICTIMS || answers.get(winner).equals(STOPPED)) {
                winners.add(winner);
            }
        }
        assertThat(winners).containsExactlyInAnyOrder(0, 1, SUCCESSOR, BYSTANDER);
    }

    @ParameterizedTest
    @EnumSource
    void callersKilledAfterAnyWriteLeaveAFlagWithAtMostOneWinner(Strategy strategy) {
        Conclave bystander = createDomain(strategy);
        Conclave successor = killVictims(FLAG);

        Set<Integer> winnerCounts = new HashSet<>();
        for (int object = 0; object < OBJECTS; object++) {
            String name = Integer.toString(object);
            List<String> answers = new ArrayList<>(victimsAnswers.get(object));
            for (int caller : survivorsInOrder(object)) {
                Conclave member = caller == SUCCESSOR ? successor : bystander;
                boolean wasSet = member.testAndSet(name).isSet();
                assertThat(member.testAndSet(name).testAndSet()).isEqualTo(wasSet);
                answers.add(Boolean.toString(wasSet));
            }
            winnerCounts.add(Collections.frequency(answers, "false"));
        }
        // None where the winner was killed.
        assertThat(winnerCounts).containsExactlyInAnyOrder(0, 1);
    }

    private Conclave createDomain(Strategy strategy) {
        return sandbox.open(builder -> builder.members(MEMBERS)
                .strategy(strategy)
                .names(OBJECTS)
                .decisions(OBJECTS)
                .randomizedDecisions(OBJECTS));
    }

    /** Returns the successor. */
    private Conclave killVictims(String kind) {
        // An idle member leaves one slot for the others to share.
        sandbox.open();
        Set<String> slots = new HashSet<>();
        for (int victim = 0; victim < VICTIMS; victim++) {
            Child child = sandbox.fork(Victim.class, Integer.toString(victim), kind);
            slots.add(child.readLine());
            victimsAnswers.forEach(answers -> answers.add(child.readLine()));
            child.kill();
        }
        assertThat(victimsAnswers.get(0).get(0)).isEqualTo(STOPPED);
        assertThat(victimsAnswers.get(WRITES - 1).get(0)).isNotEqualTo(STOPPED);

        Conclave successor = sandbox.open();
        assertThat(slots).containsExactly(Integer.toString(successor.member().slot()));
        return successor;
    }

    private static List<Integer> survivorsInOrder(int object) {
        return object / WRITES % 2 == 0 ? List.of(SUCCESSOR, BYSTANDER) : List.of(BYSTANDER, SUCCESSOR);
    }

    static final class Victim {
        public static void main(String[] args) throws Exception {
            int me = Integer.parseInt(args[1]);
            String kind = args[2];
            Conclave conclave = Conclave.builder(Sandbox.DOMAIN)
                    .directory(Path.of(args[0]))
                    .engine(Inside.host(storage -> new StallingRegisters(storage.registers())))
                    .open();
            System.out.println(conclave.member().slot());
            for (int object = 0; object < OBJECTS; object++) {
                String name = Integer.toString(object);
                int writes = me == 0 ? object % WRITES : (5 * object + object / WRITES) % WRITES;
                Object answer = StallingRegisters.call(
                                writes,
                                () -> kind.equals(FLAG)
                                        ? conclave.testAndSet(name).testAndSet()
                                        : conclave.consensus(name, Algorithm.valueOf(kind))
                                                .propose(Proposals.of(me, name)))
                        .orElse(STOPPED);
                System.out.println(answer);
            }
            // Ends with the test's JVM if the test never gets to kill it.
            System.in.transferTo(OutputStream.nullOutputStream());
        }
    }
}
