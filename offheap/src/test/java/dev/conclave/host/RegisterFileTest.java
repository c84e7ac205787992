package dev.conclave.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.SettingMismatchException;
import dev.conclave.offheap.engine.DomainMember;
import dev.conclave.testing.Child;
import dev.conclave.testing.Inside;
import dev.conclave.testing.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the host engine promises beyond the contract of all engines, because its domain is a file. */
@SuppressWarnings("LockNotBeforeTry")
class RegisterFileTest {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private Path registers() {
        return sandbox.directory().resolve("test.registers");
    }

    @Test
    void aDefaultDomainFitsIn32MiB() throws Exception {
        sandbox.open();
        assertThat(Files.size(registers())).isLessThanOrEqualTo(32L << 20);
    }

    @Test
    void aMemberThatAsksForAnotherSettingChangesNoByte() throws Exception {
        sandbox.open(builder -> builder.members(2).names(5).decisions(3)).close();
        byte[] before = Files.readAllBytes(registers());
        assertThatThrownBy(() -> sandbox.open(builder -> builder.names(6)))
                .isInstanceOf(SettingMismatchException.class);
        assertThat(registers()).hasBinaryContent(before);
    }

    @Test
    void aSettingThatIsRefusedAtOpeningCreatesNoDirectory() {
        Path missing = sandbox.directory().resolve("missing");
        Map<String, UnaryOperator<Conclave.Builder>> bad = Map.of(
                "group must name", builder -> builder.group("no-such-group-anywhere"),
                "must not exceed decisions", builder -> builder.decisions(1).randomizedDecisions(2),
                "2 GiB", builder -> builder.members(1024).names(500_000));
        bad.forEach((message, setting) -> assertThatIllegalArgumentException()
                .isThrownBy(() -> sandbox.open(builder -> setting.apply(builder.directory(missing))))
                .withMessageContaining(message));
        assertThat(sandbox.directory()).isEmptyDirectory();
    }

    @Test
    void aHolderCanUnlockThroughAnyHandleAfterItsRegistersWereOverwritten() {
        DomainMember member = (DomainMember) sandbox.open();
        FencedLock unusedHandle = member.lock("a");
        member.lock("a").lock();
        Inside.registers(member).write(Inside.layout(member).trailer(), 0);
        Sandbox.eventually().until(member.lifecycle()::areRegistersLost);
        unusedHandle.unlock();
        assertThat(unusedHandle.isHeldByCurrentThread()).isFalse();
    }

    @Test
    void aMillionNamesPassThroughANearlyFullDomainInASmallHeap() {
        Child child = sandbox.fork(List.of("-Xmx16m"), ManyNames.class);
        assertThat(child.readLine()).isEqualTo("4095 in use");
    }

    static final class ManyNames {
        public static void main(String[] args) {
            try (Conclave member =
                    Conclave.builder(Sandbox.DOMAIN).directory(Path.of(args[0])).open()) {
                for (int i = 0; i < 1_000_000; i++) {
                    member.lock("order-" + i).lock();
                    if (i >= 4095) {
                        member.lock("order-" + (i - 4095)).unlock();
                    }
                }
                System.out.println(member.status().namesInUse() + " in use");
            }
        }
    }
}
