package dev.conclave;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.DomainStatus.HeldLock;
import dev.conclave.memory.Crash;
import dev.conclave.testing.Sandbox;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class DeadHoldersTest {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private Conclave open() {
        return sandbox.open(builder ->
                builder.engine("memory://" + sandbox.directory().getFileName()).names(3));
    }

    /** Returns the last token. */
    private long dieHolding(String... locks) {
        Conclave victim = open();
        long token = 0;
        for (String name : locks) {
            assertThat(victim.lock(name).tryLock()).isTrue();
            token = victim.lock(name).fencingToken();
        }
        Crash.of(victim);
        return token;
    }

    @Test
    void forgettingMakesRoomInAFullDomainAndTokensStillRise() {
        Conclave member = open();
        long token = dieHolding("a", "b", "c");
        assertThatThrownBy(() -> member.lock("new").tryLock())
                .isInstanceOf(DomainFullException.class)
                .hasMessageContaining("forgetDeadHolders()");
        assertThat(member.forgetDeadHolder("unknown")).isFalse();

        assertThat(member.forgetDeadHolder("c")).isTrue();

        assertThat(member.forgetDeadHolder("c")).isFalse();
        assertThat(member.status().locks()).extracting(HeldLock::name).containsExactly("a", "b");
        for (String name : List.of("new", "c")) {
            FencedLock lock = member.lock(name);
            assertThat(lock.tryLock()).isTrue();
            assertThat(lock.previousHolderDied()).isFalse();
            assertThat(lock.fencingToken()).isGreaterThan(token);
            lock.unlock();
        }
    }

    @Test
    void aLiveHolderIsNeverForgottenEvenByItself() {
        Conclave member = open();
        dieHolding("a", "b", "taken-over");
        FencedLock held = member.lock("taken-over");
        assertThat(held.tryLock()).isTrue();

        assertThat(member.forgetDeadHolder("taken-over")).isFalse();
        assertThat(open().forgetDeadHolders()).containsExactly("a", "b");

        assertThat(member.status().locks()).singleElement().matches(lock -> lock.token() == held.fencingToken());
        held.unlock();
    }
}
