package dev.conclave;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** This module has no engine of its own, as in an application that depends only on the API. */
class EnginesTest {
    @TempDir
    Path application;

    @Test
    void aMissingEngineOfOursNamesItsArtifact() {
        String advice = "needs the dependency dev.conclave:conclave-offheap";
        assertThatIllegalArgumentException()
                .isThrownBy(Conclave.builder("d")::open)
                .withMessageContainingAll("\"host\"", advice);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Conclave.builder("d").engine("memory://a"))
                .withMessageContainingAll("\"memory\"", advice);
    }

    @Test
    void anUnknownEngineSaysThatNoneIsAvailable() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Conclave.builder("d").engine("other"))
                .withMessageContainingAll("no engine \"other\"", "No engine is available", "conclave-offheap");
    }

    @Test
    void anApplicationsEngineIsFoundEvenAfterOneThatCannotBeLoaded() throws IOException {
        withServices(List.of("com.example.Missing", Echo.class.getName()), () -> {
            assertThatThrownBy(Conclave.builder("d").engine(" ECHO ")::open).hasMessage("d at echo");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> Conclave.builder("d").engine("echo://more"))
                    .withMessageContainingAll("Write only \"echo\"", "The available engines are echo.");
        });
    }

    @Test
    void anEngineThatCannotBeLoadedIsNamedWhenNoneIsFound() throws IOException {
        withServices(
                List.of("com.example.Missing"),
                () -> assertThatIllegalArgumentException()
                        .isThrownBy(() -> Conclave.builder("d").engine("missing"))
                        .withMessageContainingAll("no engine \"missing\"", "com.example.Missing"));
    }

    private void withServices(List<String> engines, Runnable test) throws IOException {
        Path services = Files.createDirectories(application.resolve("META-INF/services"));
        Files.write(services.resolve(ConclaveEngine.class.getName()), engines);
        ClassLoader usual = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {application.toUri().toURL()}, usual)) {
            Thread.currentThread().setContextClassLoader(loader);
            test.run();
        } finally {
            Thread.currentThread().setContextClassLoader(usual);
        }
    }

    /** Answers every call by throwing what it was handed. */
    public static final class Echo implements ConclaveEngine {
        @Override
        public String name() {
            return "echo";
        }

        @Override
        public Conclave open(MemberSettings settings) {
            throw new ConclaveException(settings.domain() + " at " + settings.address());
        }

        @Override
        public DomainStatus inspect(MemberSettings settings) {
            return open(settings).status();
        }
    }
}
