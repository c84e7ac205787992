package dev.conclave.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.DomainStatus;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class QuickstartTest {
    private final String domain = "quickstart-" + UUID.randomUUID();
    private final PrintStream console = System.out;

    @AfterEach
    void cleanUp() throws IOException {
        System.setOut(console);
        Path directory = Conclave.builder(domain).inspect().directory();
        for (File file : directory.toFile().listFiles()) {
            Files.delete(file.toPath());
        }
        Files.delete(directory);
    }

    @Test
    void itLocksAndThenHoldsNothing() {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        System.setOut(new PrintStream(output, true, UTF_8));

        Quickstart.main(new String[] {domain});

        assertThat(output.toString(UTF_8)).matches("Writing with token [1-9]\\d*\\R");
        DomainStatus status = Conclave.builder(domain).inspect();
        assertThat(status.locks()).isEmpty();
        assertThat(status.members()).isEmpty();
    }
}
