package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** What the log tells an operator at start-up. */
class OperatorLogTest extends LeadershipFixture {
    @Test
    void oneLineNamesTheEngineTheDomainTheDirectoryAndTheLeader() {
        List<String> log = recordLog();
        start();
        start();
        String joined =
                "INFO Joined the domain 'shop' (engine host, directory " + directory + "). Leader of 'default': ";
        assertThat(log).hasSize(2).startsWith(joined + "this application.");
        assertThat(log.get(1))
                .startsWith(joined + "process " + ProcessHandle.current().pid() + " on ");
    }

    @Test
    void aRelativeDirectoryGetsAWarning() {
        List<String> log = recordLog();
        Path relative = Path.of("").toAbsolutePath().relativize(directory);
        runner().withPropertyValues("conclave.directory=" + relative)
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(log.get(0)).contains("WARN", "'" + relative + "'", "domain of its own");
    }

    @Test
    void onlyAVariableThatNothingReadsGetsAWarning() {
        List<String> log = recordLog();
        Map<String, Object> variables = new HashMap<>(Map.of(
                "CONCLAVE_CHAIN_LENGTH", "2",
                "CONCLAVE_LEADERLEASE", "30s",
                "CONCLAVE_LOCKS_0", "invoices",
                "CONCLAVE_METRICS_MAX_NAMES", "5",
                "CONCLAVE_SEATS", "8",
                "CONCLAVE_DIR", "secret",
                "CONCLAVES", "1"));
        List.of("TOKEN", "TERM", "WARD", "PERMIT", "PREVIOUS_HOLDER_DIED")
                .forEach(name -> variables.put("CONCLAVE_" + name, "1"));
        String source = StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
        runner().withPropertyValues("conclave.members=${CONCLAVE_SEATS:4}")
                .withInitializer(context -> context.getEnvironment()
                        .getPropertySources()
                        .replace(source, new SystemEnvironmentPropertySource(source, variables)))
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(log)
                .filteredOn(line -> line.startsWith("WARN"))
                .singleElement()
                .asString()
                .contains("CONCLAVE_DIR ")
                .doesNotContain("secret");
    }
}
