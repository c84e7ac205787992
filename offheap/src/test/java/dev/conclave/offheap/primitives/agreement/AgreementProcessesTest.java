package dev.conclave.offheap.primitives.agreement;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.Consensus.Algorithm;
import dev.conclave.testing.Crowd;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class AgreementProcessesTest {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    @Test
    void sixProcessesAgreeOnEveryObjectThoughSomeAreKilledAndTheDecisionsOutliveThemAll() {
        Map<String, List<String>> answers = Crowd.race(i -> sandbox.fork(Proposer.class, Integer.toString(i)));

        Conclave latecomer = sandbox.open();
        int flagsWithAWinner = 0;
        for (int object = 0; object < Crowd.OBJECTS; object++) {
            for (Algorithm algorithm : Algorithm.values()) {
                String name = algorithm + "-" + object;
                String decided = latecomer.consensus(name).decidedString().orElseThrow();
                assertThat(decided).isIn(Proposals.ofAll(Crowd.PROCESSES, name));
                assertThat(answers.get(name))
                        .hasSizeGreaterThanOrEqualTo(Crowd.SURVIVORS)
                        .containsOnly(decided);
            }
            String flag = "flag-" + object;
            int winners = Collections.frequency(answers.get(flag), "false");
            assertThat(winners).as(flag).isLessThan(2);
            assertThat(latecomer.testAndSet(flag).isSet()).isTrue();
            flagsWithAWinner += winners;
        }
        // Each process that was killed may have taken one win with it.
        assertThat(flagsWithAWinner).isGreaterThanOrEqualTo(Crowd.OBJECTS - (Crowd.PROCESSES - Crowd.SURVIVORS));
    }

    static final class Proposer {
        public static void main(String[] args) throws IOException {
            int me = Integer.parseInt(args[1]);
            try (Conclave conclave =
                    Conclave.builder(Sandbox.DOMAIN).directory(Path.of(args[0])).open()) {
                Crowd.serve(object -> {
                    for (Algorithm algorithm : Algorithm.values()) {
                        String name = algorithm + "-" + object;
                        Crowd.answer(name, conclave.consensus(name, algorithm).propose(Proposals.of(me, name)));
                    }
                    String flag = "flag-" + object;
                    Crowd.answer(flag, conclave.testAndSet(flag).testAndSet());
                });
            }
        }
    }
}
