package dev.conclave.offheap.tools.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.conclave.Backend;
import dev.conclave.Conclave;
import dev.conclave.ConclaveEngine;
import dev.conclave.DomainSettings;
import dev.conclave.DomainStatus;
import dev.conclave.MemberSettings;
import dev.conclave.Strategy;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AgentOptionsTest {
    /** Returns what the agent's member would hand to its engine. */
    private static MemberSettings settingsOf(String options) {
        AtomicReference<MemberSettings> asked = new AtomicReference<>();
        ConclaveEngine recorder = new ConclaveEngine() {
            @Override
            public String name() {
                return "recorder";
            }

            @Override
            public Conclave open(MemberSettings settings) {
                asked.set(settings);
                return null;
            }

            @Override
            public DomainStatus inspect(MemberSettings settings) {
                throw new AssertionError();
            }
        };
        AgentOptions.parse("domain=d,election=e," + options)
                .member()
                .engine(recorder)
                .open();
        return asked.get();
    }

    @ParameterizedTest
    @CsvSource({"0.5s,500", "5 s,5000", "1m30s,90000"})
    void readsLengthsOfTime(String text, long millis) {
        assertThat(settingsOf("lease=" + text).leaderLease()).isEqualTo(Duration.ofMillis(millis));
    }

    @ParameterizedTest
    @ValueSource(strings = {"randomized-decisions", "randomizedDecisions"})
    void readsTheCapacities(String spelling) {
        assertThat(settingsOf("engine=Host,members=3,names=20_000,decisions=5," + spelling + "=2")
                        .forNewDomain())
                .isEqualTo(new DomainSettings(3, 20_000, 5, 2, Strategy.COMBINED, 4));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "domain=d,election=Main job",
                " Domain = d , ELECTION = Main job ",
                ",election=Main job,,domain=d,",
                "domain='d',election= \"Main job\" ,lease=5 S",
                "\uFEFFdomain=d,\u00a0election=Main job\r\n"
            })
    void toleratesSpacesCaseAndQuotes(String text) {
        AgentOptions options = AgentOptions.parse(text);
        assertThat(options.election()).isEqualTo("Main job");
        assertThat(options.backend()).isEqualTo(Backend.JDK);
    }

    @Test
    void aQuotedValueMayHoldSeparators() {
        AgentOptions options = AgentOptions.parse("domain=d,election='a,b=c',backend=Chronicle");
        assertThat(options.election()).isEqualTo("a,b=c");
        assertThat(options.backend()).isEqualTo(Backend.CHRONICLE);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    ''                                 | needs the option "domain"
                    domain=d                           | needs the option "election"
                    domain=d,election=                 | "election" has no value
                    domain=d,election=e,leese=5s       | no option "leese"
                    domain=d,election=e,Election=f     | "election" is given twice
                    domain=d,election=e,lease          | are not at "lease"
                    domain=d,election=e;lease=5s       | are not at "election=e;lease=5s"
                    domain=d,election=e lease=5s       | are not at "election=e lease=5s"
                    domain=d,election= "e              | name=value pairs
                    domain=d,election=e,lease=5        | "5" is not a length of time
                    domain=d,election=e,lease=1,5s     | are not at "5s"
                    domain=d,election=e,lease=1ms      | from 10 milliseconds
                    domain=d,election=e,backend=mmap   | must be jdk, chronicle or auto
                    domain=d,election=e,engine=memory  | lives inside one JVM
                    domain=d,election=e,engine=zookeeper | zookeeper/target/conclave.jar
                    domain=d,election=e,engine=etcd:x  | no engine "etcd".
                    domain=d,election=e,members=0      | members must be from 1 to 1024
                    domain=d,election=e,names=1.000    | plain digits
                    domain=d,election=e,names=20,000   | are not at "000"
                    domain=d,election=e,directory=~/x  | did not expand the ~
                    domain=../d,election=e             | name must be 1 to 64 ASCII letters
                    """)
    void saysWhatIsWrong(String text, String reason) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> AgentOptions.parse(text))
                .withMessageContaining(reason);
    }
}
