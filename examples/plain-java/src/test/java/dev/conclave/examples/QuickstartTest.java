package dev.conclave.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QuickstartTest {
    @Test
    void itLocksAndLeadsAndThenHoldsNothing(@TempDir Path directory) throws InterruptedException {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        PrintStream console = System.out;
        try (Conclave conclave = Conclave.builder("orders").directory(directory).open()) {
            System.setOut(new PrintStream(output, true, UTF_8));
            Quickstart.run(conclave);

            assertThat(output.toString(UTF_8)).matches("Writing with token [1-9]\\d*\\RLeading in term [1-9]\\d*\\R");
            assertThat(conclave.status().locks()).isEmpty();
            assertThat(conclave.status().elections()).isEmpty();
        } finally {
            System.setOut(console);
        }
    }
}
