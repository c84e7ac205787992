package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.spring.settings.Settings;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.core.env.StandardEnvironment;

class EngineTest extends StarterFixture {
    private Conclave memberAt(String engine) {
        return closedLater(application().run("--conclave.engine=" + engine)).getBean(Conclave.class);
    }

    @ParameterizedTest
    @CsvSource({"memory, 1", "Memory, 1", "memory://engine-test, 2", "host, 2"})
    void contextsShareADomainUnlessTheEngineIsPlainMemory(String engine, int members) {
        memberAt(engine);
        assertThat(memberAt(engine).status().members()).hasSize(members);
    }

    @Test
    void aPrivateDomainNeedsNoNameAndHasNoDirectory() {
        List<String> log = recordLog();
        new ApplicationContextRunner()
                .withUserConfiguration(Starter.class)
                .withPropertyValues("conclave.engine=memory", "conclave.directory=relative")
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(log)
                .containsExactly(
                        "INFO Joined the domain 'application' (engine memory). Leader of 'default': this application.");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "memroy",
                "memory://a?key=secret",
                "nowhere://user:secret@a/b",
                "nowhere//a?key=secret",
                "'nowhere://a?key=secret'",
                "nowhere://a?key=secret&${unset}"
            })
    void aBadAddressGetsAnAnalysisThatKeepsItsSecret(String engine) {
        assertThat(analysisOf(runner().withPropertyValues("conclave.engine=" + engine)))
                .contains("Correct conclave.engine")
                .doesNotContain("secret");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            host                                   | host
            zookeeper://a:2181,[::1]:2181/x?k=s    | zookeeper://a:2181,[::1]:2181
            zookeeper://user:s@a/x                 | zookeeper://a
            zookeeper://user:123/s@a               | zookeeper
            zookeeper://a?auth=user@s              | zookeeper
            zookeeper://user:s                     | zookeeper
            """)
    void anAddressPrintsOnlyItsSchemeAndHosts(String address, String printed) {
        StandardEnvironment environment = new StandardEnvironment();
        TestPropertyValues.of("conclave.engine=" + address).applyTo(environment);
        assertThat(new Settings(environment).engine()).hasToString(printed);
    }
}
