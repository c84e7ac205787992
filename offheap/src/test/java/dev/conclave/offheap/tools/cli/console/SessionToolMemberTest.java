package dev.conclave.offheap.tools.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.offheap.tools.cli.console.ToolMember.Verdict;
import dev.conclave.support.SessionMember;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SessionToolMemberTest {
    /** The last row is a grant that was lost with an earlier session. */
    @ParameterizedTest
    @CsvSource({
        "4000, true, GO_ON",
        "2001, true, GO_ON",
        "2000, true, STOP",
        "1001, true, STOP",
        "1000, true, KILL",
        "0, false, KILL",
        "9000, false, KILL"
    })
    void workEndsWhileItsSessionIsStillCertain(long millisLeft, boolean grantIsValid, Verdict verdict) {
        Map<String, Duration> answers =
                Map.of("sessionTimeout", Duration.ofSeconds(10), "validFor", Duration.ofMillis(millisLeft));
        SessionMember member = (SessionMember) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {SessionMember.class},
                (self, method, arguments) -> answers.get(method.getName()));

        assertThat(new SessionToolMember(member).judge(() -> grantIsValid)).isEqualTo(verdict);
    }
}
