package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.core.AppenderBase;
import dev.conclave.Conclave;
import dev.conclave.testing.Child;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;
import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.aop.AopAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.io.support.SpringFactoriesLoader;
import org.springframework.core.io.support.SpringFactoriesLoader.FailureHandler;

/** Gives each test a domain of its own, and closes what the test opened in it. */
@Timeout(120)
abstract class StarterFixture {
    static final Duration PATIENCE = Duration.ofSeconds(60);

    @TempDir
    Path directory;

    final ExecutorService threads = Executors.newCachedThreadPool();
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();
    private final List<Runnable> recorders = new ArrayList<>();

    @ImportAutoConfiguration({AopAutoConfiguration.class, ConclaveAutoConfiguration.class})
    static class Starter {}

    @AfterEach
    void closeEverything() throws Exception {
        threads.shutdownNow();
        while (!opened.isEmpty()) {
            opened.pop().close();
        }
    }

    <T extends AutoCloseable> T closedLater(T resource) {
        opened.push(resource);
        return resource;
    }

    String[] domainProperties() {
        return new String[] {"spring.application.name=shop", "conclave.directory=" + directory, "conclave.names=64"};
    }

    ApplicationContextRunner runner() {
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(AopAutoConfiguration.class, ConclaveAutoConfiguration.class))
                .withPropertyValues(domainProperties());
    }

    SpringApplicationBuilder application(Class<?>... beans) {
        return new SpringApplicationBuilder(beans)
                .sources(Starter.class)
                .web(WebApplicationType.NONE)
                .bannerMode(Banner.Mode.OFF)
                .registerShutdownHook(false)
                // Boot sets up the log anew, which drops every appender.
                .initializers(context -> recorders.forEach(Runnable::run))
                .properties(domainProperties());
    }

    ConfigurableApplicationContext start(Class<?>... beans) {
        return closedLater(application(beans).run());
    }

    /** Runs an application of the test's domain in a JVM of its own. */
    Child fork(List<String> flags, Class<?> main, String... properties) {
        List<String> all = new ArrayList<>(flags);
        all.addAll(List.of("-Dspring.devtools.restart.enabled=false", "-Dspring.main.banner-mode=off"));
        Stream.concat(Stream.of(domainProperties()), Stream.of(properties))
                .forEach(property -> all.add("-D" + property));
        return closedLater(new Child(new ProcessBuilder(Child.java(all, main))));
    }

    /** Joins the test's domain as another process would. */
    Conclave rival() {
        return closedLater(
                Conclave.builder("shop").directory(directory).names(64).open());
    }

    /** Collects the starter's log from now on, each line with its level and the message of its exception. */
    List<String> recordLog() {
        return recordLog(Level.INFO, "dev.conclave.spring");
    }

    List<String> recordLog(Level level, String... loggers) {
        List<String> lines = new CopyOnWriteArrayList<>();
        AppenderBase<ILoggingEvent> recorder = new AppenderBase<>() {
            @Override
            protected void append(ILoggingEvent event) {
                IThrowableProxy failure = event.getThrowableProxy();
                lines.add(event.getLevel() + " " + event.getFormattedMessage()
                        + (failure == null ? "" : ": " + failure.getMessage()));
            }
        };
        for (String name : loggers) {
            Logger logger = (Logger) LoggerFactory.getLogger(name);
            Level before = logger.getLevel();
            Runnable attach = () -> {
                recorder.start();
                logger.setLevel(level);
                logger.addAppender(recorder);
            };
            attach.run();
            recorders.add(attach);
            closedLater(() -> {
                logger.detachAppender(recorder);
                logger.setLevel(before);
            });
        }
        return lines;
    }

    static void eventually(Callable<Boolean> condition) {
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .atMost(PATIENCE)
                .until(condition);
    }

    static String analysisOf(ApplicationContextRunner runner) {
        StringBuilder analysis = new StringBuilder();
        runner.run(context -> {
            assertThat(context).hasFailed();
            analysis.append(analysisOf(context.getStartupFailure()));
        });
        return analysis.toString();
    }

    /** Asks the registered analyzers in their order, as Boot does. Those that need a context are left out. */
    static String analysisOf(Throwable failure) {
        FailureAnalysis analysis = SpringFactoriesLoader.forDefaultResourceLocation()
                .load(FailureAnalyzer.class, FailureHandler.handleMessage((message, cause) -> {}))
                .stream()
                .map(analyzer -> analyzer.analyze(failure))
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow(() -> new AssertionError("No analysis", failure));
        return analysis.getDescription() + "\n" + analysis.getAction();
    }
}
