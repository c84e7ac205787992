package dev.conclave.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.conclave.Backend;
import dev.conclave.Conclave;
import dev.conclave.DomainSettings;
import dev.conclave.Strategy;
import dev.conclave.spring.settings.ConclaveProperties;
import dev.conclave.spring.settings.Settings;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.UrlResource;

class SettingsTest extends StarterFixture {
    @Test
    void theSettingsReachTheDomain() {
        runner().withPropertyValues(
                        "conclave.domain=Orders.EU",
                        "conclave.members=3",
                        "conclave.decisions=7",
                        "conclave.randomized_decisions=2",
                        "conclave.strategy=Obstruction-Free",
                        "conclave.chainLength=2",
                        "conclave.backend=jdk")
                .run(context -> {
                    Conclave conclave = context.getBean(Conclave.class);
                    assertThat(conclave.status().domain()).isEqualTo("Orders.EU");
                    assertThat(conclave.status().directory().toRealPath()).isEqualTo(directory.toRealPath());
                    assertThat(conclave.status().settings())
                            .isEqualTo(new DomainSettings(3, 64, 7, 2, Strategy.OBSTRUCTION_FREE, 2));
                    assertThat(conclave.member().backend()).isEqualTo(Backend.JDK);
                });
    }

    @Test
    void aSettingThatIsLeftOutIsAdoptedFromTheDomain() {
        closedLater(Conclave.builder("shop")
                .directory(directory)
                .names(64)
                .members(5)
                .open());
        runner().run(context -> assertThat(
                        context.getBean(Conclave.class).status().settings().members())
                .isEqualTo(5));
    }

    @Test
    void everyBuilderSettingIsAPropertyWithMetadata() throws IOException {
        StringBuilder metadata = new StringBuilder();
        for (var url : getClass()
                .getClassLoader()
                .resources("META-INF/spring-configuration-metadata.json")
                .toList()) {
            metadata.append(new UrlResource(url).getContentAsString(UTF_8));
        }
        List<String> settings = Stream.of(Conclave.Builder.class.getMethods())
                .filter(method -> method.getReturnType() == Conclave.Builder.class)
                .map(Method::getName)
                .map(name -> name.replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT))
                .toList();
        assertThat(settings).contains("chain-length");
        assertThat(Stream.concat(settings.stream(), Stream.of("enabled", "domain", "locks", "metrics.max-names")))
                .allSatisfy(name -> assertThat(metadata.toString()
                                .matches("(?s).*\"conclave\\." + name
                                        + "\",\\s*\"type\": \"[^\"]+\",\\s*\"description\".*"))
                        .as(name)
                        .isTrue());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            conclave.enabled             | flase           | flase
            conclave.enabled             | ``              | blank
            conclave.domain              | my shop         | my shop
            conclave.domain              | ``              | blank
            conclave.directory           | ``              | blank
            conclave.directory           | ${LOCK_DIR}     | placeholder
            conclave.directory           | $HOME/locks     | plain path
            conclave.directory           | ~/locks         | user.home
            conclave.directory           | file:/var/locks | plain path
            conclave.directory           | "/var/locks"    | quotes
            conclave.directory           | locks # shared  | comment
            conclave.directroy           | locks           | unbound
            conclave.members             | 0               | '0'
            conclave.members             | many            | many
            conclave.names               | 4,096           | 4,096
            conclave.decisions           | -1              | -1
            conclave.randomized-decisions| 9999            | 9999
            conclave.strategy            | fastest         | WAIT_FREE
            conclave.chain-length        | 33              | 33
            conclave.leader-lease        | 30              | unit
            conclave.leader-lease        | 1m30            | unit
            conclave.leader-lease        | 1ms             | 1ms
            conclave.locks               | a,,b            | a,,b
            conclave.locks.invoices      | true            | unbound
            conclave.elections[1]        | reports         | unbound
            conclave.metrics.max-names   | -1              | -1
            """)
    void aBadSettingStopsStartUpWithAnAnalysisThatNamesIt(String property, String value, String detail) {
        assertThat(analysisOf(runner().withPropertyValues(property + "=" + value)))
                .contains(property, detail);
    }

    /** These names are fixed for good: copies of two versions must meet. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Order Service  | Order-Service
            Order  Service | Order-Service
            orders.eu_1    | orders.eu_1
            Orders (EU)    | Orders-EU-1c659256
            .orders        | orders-537e1049
            订单           | 4c117f20
            """)
    void theApplicationsNameIsMadeIntoADomains(String application, String domain) {
        runner().withPropertyValues("spring.application.name=" + application)
                .run(context -> assertThat(
                                context.getBean(Conclave.class).status().domain())
                        .isEqualTo(domain));
    }

    @Test
    void aLongApplicationNameIsShortened() {
        runner().withPropertyValues("spring.application.name=" + "a".repeat(65))
                .run(context -> assertThat(
                                context.getBean(Conclave.class).status().domain())
                        .matches("a{55}-\\p{XDigit}{8}"));
    }

    @Test
    void anApplicationWithNoNameMustNameItsDomain() {
        assertThat(analysisOf(new ApplicationContextRunner().withUserConfiguration(Starter.class)))
                .contains("Set conclave.domain");
    }

    @Test
    void aConflictWithTheDomainNamesTheProperty() {
        closedLater(Conclave.builder("shop")
                .directory(directory)
                .names(64)
                .members(1)
                .open());
        assertThat(analysisOf(runner().withPropertyValues("conclave.chain-length=9")))
                .contains("conclave.chain-length = '9'", "remove it");
        assertThat(analysisOf(runner())).contains("larger conclave.members", "run \"java -jar conclave.jar resize\".");
    }

    @Test
    void aDirectoryThatIsAFileNamesTheProperty() throws IOException {
        Path file = Files.createFile(directory.resolve("file"));
        assertThat(analysisOf(runner().withPropertyValues("conclave.directory=" + file)))
                .contains("conclave.directory = '" + file);
    }

    @ParameterizedTest
    @CsvSource({
        "names: 4.096, conclave.names",
        "domain: 1.10, conclave.domain",
        "domain: no, conclave.domain",
        "elections: 007, conclave.elections",
        "elections: [007], conclave.elections[0]"
    })
    void aValueThatYamlsTypesWouldChangeIsRefusedWithItsLine(String line, String property) throws IOException {
        Path yaml = Files.writeString(directory.resolve("shop.yml"), "conclave:\n  locks: []\n  " + line);
        assertThat(analysisOf(catchThrowable(() -> closedLater(application().run("--spring.config.location=" + yaml)))))
                .contains(property, " - 3:");
    }

    @ParameterizedTest
    @ValueSource(strings = {"true", "TRUE", "yes", "on", "1", "true "})
    void everySpellingOfTrueEnables(String value) {
        assertThat(settingsWith("conclave.enabled", value).enabled()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2s",
                "2S",
                " 2s\t",
                "2000ms",
                "PT2S",
                "${lease:2s}",
                "+2s",
                "2000000us",
                "2 s",
                "2.0s",
                "1s1000ms"
            })
    void durationsAreReadInEverySpelling(String value) {
        assertThat(settingsWith("conclave.leader-lease", value).all().leaderLease())
                .isEqualTo(Duration.ofSeconds(2));
    }

    @ParameterizedTest
    @CsvSource({"0.5s, 500", "5 s, 5000", "1m30s, 90000"})
    void fractionsSpacesAndSeveralUnitsMeanWhatTheySay(String value, long millis) {
        assertThat(settingsWith("conclave.actuator.resign-timeout", value)
                        .actuator()
                        .resignTimeout())
                .hasMillis(millis);
    }

    @Test
    void environmentVariablesAreReadAndUnrelatedOnesIgnored() {
        StandardEnvironment environment = new StandardEnvironment();
        String name = StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
        Map<String, Object> variables = Map.of(
                "CONCLAVE_CHAIN_LENGTH", "2",
                "CONCLAVE_LEADERLEASE", "3s",
                "CONCLAVE_DIRECTORY", "/run/shop ",
                "CONCLAVE_TEST_AND_SETS", "Warm.Up,b",
                "CONCLAVE_SERVICE_PORT", "80");
        environment.getPropertySources().replace(name, new SystemEnvironmentPropertySource(name, variables));
        ConclaveProperties properties = new Settings(environment).all();
        assertThat(properties.chainLength()).isEqualTo(2);
        assertThat(properties.leaderLease()).isEqualTo(Duration.ofSeconds(3));
        assertThat(properties.directory()).isEqualTo("/run/shop");
        assertThat(properties.testAndSets()).containsExactly("Warm.Up", "b");
    }

    static class Job {
        @LeaderOnly
        @Exclusive("job")
        String run() {
            return "ran";
        }
    }

    @Test
    void whenDisabledNothingIsJoinedAndMethodsRunUnguarded() {
        runner().withPropertyValues("conclave.enabled=off").withBean(Job.class).run(context -> {
            assertThat(context).doesNotHaveBean(Conclave.class);
            assertThat(context.getBean(Job.class).run()).isEqualTo("ran");
            assertThat(directory).isEmptyDirectory();
        });
    }

    private static Settings settingsWith(String property, String value) {
        StandardEnvironment environment = new StandardEnvironment();
        environment.getPropertySources().addFirst(new MapPropertySource("typed", Map.of(property, value)));
        return new Settings(environment);
    }
}
