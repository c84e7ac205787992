package dev.conclave;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.testing.Sandbox;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How an address finds its engine. Core's {@code EnginesTest} has the cases without this module. */
class AddressTest {
    private static final String AVAILABLE = "The available engines are host, memory.";

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    @Test
    void theDefaultIsTheHostEngine() {
        Conclave member = sandbox.open();
        assertThat(sandbox.builder().engine(" Host ").inspect().members()).containsExactly(member.member());
        assertThatThrownBy(sandbox.builder().engine("memory")::inspect).hasMessageContaining("no such domain");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "MEMORY://Case",
                "Memory://Case",
                "  memory://Case",
                "memory://Case\r\n",
                "\tmemory://Case ",
                "\u00a0memory://Case\u00a0",
                "\ufeffmemory://Case"
            })
    void spaceAroundItAndTheCaseOfTheEnginesNameDoNotMatter(String address) {
        Conclave member = sandbox.open(builder -> builder.engine("memory://Case"));
        assertThat(sandbox.builder().engine(address).inspect().members()).containsExactly(member.member());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", " ", "memroy", "memory2", "in memory", "\"memory\"", "memory/a", "://a", "/run/locks", "a\nb"
            })
    void anUnknownEngineIsRefusedWithThoseThatAreAvailable(String address) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> sandbox.builder().engine(address))
                .withMessageStartingWith("There is no engine")
                .withMessageEndingWith(AVAILABLE)
                .withMessageNotContaining("\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "memory:",
                "memory:a",
                "memory:/a",
                "memory://",
                "memory:// a",
                "memory://a/b",
                "memory://a?b=c",
                "memory://é",
                "host:",
                "host:///run/locks"
            })
    void aMalformedAddressIsRefusedWithWhatToWrite(String address) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> sandbox.builder().engine(address))
                .withMessageContainingAll("malformed", "Write ", AVAILABLE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "redis://me:secret@somewhere",
                "memory://me:secret@somewhere",
                "secret@somewhere",
                "somewhere?password=secret"
            })
    void aRefusalShowsNoSecret(String address) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> sandbox.builder().engine(address))
                .withMessageNotContaining("secret");
    }

    @Test
    void aRefusedAddressLeavesTheBuilderAsItWas() {
        Conclave.Builder builder = sandbox.builder().engine("memory");
        assertThatIllegalArgumentException().isThrownBy(() -> builder.engine("host:"));
        sandbox.own(builder.open());
        assertThat(sandbox.directory()).isEmptyDirectory();
    }
}
