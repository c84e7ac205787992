package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.devtools.restart.Restarter;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;

/** Forks a JVM, since only there can classes really be absent, and devtools does not restart under JUnit. */
class BareApplicationTest extends StarterFixture {
    private static final String OPTIONAL_JARS = "(?!micrometer-(observation|commons))"
            + ".*(actuator|health|micrometer|prometheus|integration|shedlock|reactor|reactive|spring-tx|web|tomcat"
            + "|servlet|security|validat|jackson|http|zookeeper|curator|netty).*\\.jar";

    @EnableAutoConfiguration
    static class Application {
        @LeaderOnly
        @Exclusive("job")
        String job() {
            return "loader " + getClass().getClassLoader().getClass().getSimpleName();
        }

        @Exclusive("job")
        CompletableFuture<String> later() {
            return CompletableFuture.completedFuture("result: ");
        }

        public static void main(String[] arguments) throws InterruptedException {
            ApplicationContext context = SpringApplication.run(Application.class, arguments);
            context.getBean(Candidacy.class).awaitLeadership(PATIENCE);
            System.out.println(context.getBean(Application.class).later().join()
                    + context.getBean(Application.class).job() + ", members "
                    + context.getBean(Conclave.class).status().members().size() + ", Micrometer "
                    + ClassUtils.isPresent("io.micrometer.core.instrument.Meter", null));
            if (System.setProperty("restarted", "true") == null) {
                Restarter.getInstance().restart();
            } else {
                System.exit(0);
            }
        }
    }

    @Test
    void withoutTheOptionalLibrariesTheGuardsWorkBeforeAndAfterADevtoolsRestart() throws Exception {
        String expected = "result: loader RestartClassLoader, members 1, Micrometer false";
        assertThat(outputOf()).containsSubsequence(expected, expected);
    }

    @Test
    void theZooKeeperEngineAsksForItsArtifact() throws Exception {
        Path config = Files.writeString(directory.resolve("logback.xml"), """
                <configuration>
                  <include resource="org/springframework/boot/logging/logback/defaults.xml"/>
                  <include resource="org/springframework/boot/logging/logback/console-appender.xml"/>
                  <root level="ERROR"><appender-ref ref="CONSOLE"/></root>
                </configuration>
                """);
        assertThat(outputOf("--conclave.engine=zookeeper:/apps", "--logging.config=" + config))
                .contains("APPLICATION FAILED TO START")
                .anyMatch(line -> line.contains("needs the dependency dev.conclave:conclave-zookeeper"));
    }

    private List<String> outputOf(String... arguments) throws Exception {
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> !entry.isEmpty() && !new File(entry).getName().matches(OPTIONAL_JARS))
                .filter(entry -> !Path.of(entry).endsWith("zookeeper/target/classes"))
                .collect(Collectors.joining(File.pathSeparator));
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                Application.class.getName(),
                "--spring.devtools.livereload.enabled=false"));
        command.addAll(List.of(arguments));
        Stream.of(domainProperties()).forEach(property -> command.add("--" + property));
        Path output = directory.resolve("output.txt");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        closedLater(() -> process.destroyForcibly().waitFor());

        process.waitFor();
        return Files.readAllLines(output);
    }
}
