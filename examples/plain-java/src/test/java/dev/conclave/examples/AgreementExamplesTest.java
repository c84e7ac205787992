package dev.conclave.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AgreementExamplesTest {
    @Test
    void aSecondProposerGetsTheFirstOnesValues(@TempDir Path domain) {
        assertThat(run(ConsensusExample::main, domain, "v7", 42))
                .isEqualTo("Agreed on schema v7 and seed 42")
                .isEqualTo(run(ConsensusExample::main, domain, "v8", 43));
    }

    @Test
    void onlyTheFirstCallerGreets(@TempDir Path domain) {
        assertThat(run(TestAndSetExample::main, domain)).isEqualTo("Hello from the first process");
        assertThat(run(TestAndSetExample::main, domain)).isEqualTo("Somebody else was first");
    }

    @Test
    void bothOrdersGiveOneDirectory(@TempDir Path a, @TempDir Path b) {
        assertThat(run(ChoiceExample::main, a, b))
                .isIn("Spooling to " + a, "Spooling to " + b)
                .isEqualTo(run(ChoiceExample::main, b, a));
    }

    private static String run(Consumer<String[]> main, Object... arguments) {
        PrintStream original = System.out;
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        System.setOut(new PrintStream(output, true, UTF_8));
        try {
            main.accept(Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
        } finally {
            System.setOut(original);
        }
        return output.toString(UTF_8).strip();
    }
}
