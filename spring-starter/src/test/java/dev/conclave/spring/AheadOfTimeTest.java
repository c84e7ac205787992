package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.testing.Child;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.springframework.aot.AotDetector;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.AotInitializerNotFoundException;
import org.springframework.boot.SpringApplicationAotProcessor;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.NestedExceptionUtils;

/** Processes an application as Boot's build plugins do, and runs the result on the JVM. */
public class AheadOfTimeTest extends StarterFixture {
    record Order(int number) {}

    @Lazy
    static class Shop {
        @Autowired
        Conclave conclave;

        @Autowired
        FencedLock lock;

        @Autowired
        @Qualifier("invoices")
        FencedLock invoices;

        @Autowired
        @Qualifier("reports")
        Candidacy reports;

        @LeaderOnly
        @Exclusive("${prefix}-#{#order.number}")
        String sell(Order order) throws InterruptedException {
            return String.join(
                    " ",
                    conclave.status().locks().get(0).name(),
                    lock.name(),
                    invoices.name(),
                    "reports=" + reports.awaitLeadership(PATIENCE));
        }
    }

    /** Not in a nested class, for which Boot would not find the generated initializer. */
    public static void main(String[] arguments) throws InterruptedException {
        try {
            ApplicationContext context = new SpringApplicationBuilder(Shop.class, Starter.class)
                    .main(AheadOfTimeTest.class)
                    .web(WebApplicationType.NONE)
                    .properties("conclave.locks=invoices", "conclave.elections=reports")
                    .run(arguments);
            context.getBean(Candidacy.class).awaitLeadership(PATIENCE);
            System.out.println(
                    context.getBean(Shop.class).sell(new Order(7)) + " aot=" + AotDetector.useGeneratedArtifacts());
        } catch (BeansException | AotInitializerNotFoundException e) {
            // Boot would report it only to the log, which is off.
            System.out.println(NestedExceptionUtils.getMostSpecificCause(e));
        }
    }

    private Path output(String kind) {
        return directory.resolve(kind);
    }

    private String classPath() {
        return String.join(
                File.pathSeparator,
                output("classes").toString(),
                output("resources").toString(),
                System.getProperty("java.class.path"));
    }

    /** Neither the domain nor the placeholder is known yet. */
    private void process(String... arguments) throws IOException {
        List<String> command = Child.java(
                List.of("-Dspring.devtools.restart.enabled=false"),
                SpringApplicationAotProcessor.class,
                AheadOfTimeTest.class.getName(),
                output("sources").toString(),
                output("resources").toString(),
                output("classes").toString(),
                "example",
                "shop");
        Child processor = closedLater(new Child(new ProcessBuilder(
                Stream.concat(command.stream(), Stream.of(arguments)).toList())));
        assertThat(processor.awaitExit()).as(processor::errors).isZero();

        List<String> javac = new ArrayList<>(List.of(
                "-proc:none",
                "-nowarn",
                "-cp",
                classPath(),
                "-d",
                output("classes").toString()));
        try (Stream<Path> files = Files.walk(output("sources"))) {
            files.filter(Files::isRegularFile).forEach(file -> javac.add(file.toString()));
        }
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, javac.toArray(String[]::new)))
                .isZero();
    }

    private Child run() {
        return fork(
                List.of("-cp", classPath()),
                AheadOfTimeTest.class,
                "spring.aot.enabled=true",
                "prefix=order",
                "logging.level.dev.conclave.spring=off");
    }

    @Test
    void theGuardsAndTheListedBeansWorkAndTheirReflectionIsDeclared() throws IOException {
        process();
        Child application = run();
        assertThat(application.readLine()).isEqualTo("order-7 default invoices reports=true aot=true");
        assertThat(application.awaitExit()).isZero();

        StringBuilder hints = new StringBuilder();
        try (Stream<Path> files = Files.list(output("resources").resolve("META-INF/native-image/example/shop"))) {
            for (Path file : files.toList()) {
                hints.append(Files.readString(file));
            }
        }
        assertThat(hints).contains("AheadOfTimeTest$Order", "ConclaveProperties$Metrics");
    }

    @Test
    void anApplicationThatWasProcessedWithoutGuardsDoesNotPretendToHaveThem() throws IOException {
        process("--conclave.enabled=false");
        assertThat(run().readLine()).contains("conclave.enabled", "processed ahead of time");
    }
}
