package dev.conclave.contract;

import static dev.conclave.Consensus.Algorithm.RANDOMIZED;
import static dev.conclave.Consensus.Algorithm.SOLO_FAST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.Consensus;
import dev.conclave.Consensus.Algorithm;
import dev.conclave.DomainFullException;
import dev.conclave.FencedLock;
import dev.conclave.Strategy;
import dev.conclave.TestAndSet;
import dev.conclave.testing.Sandbox;
import dev.conclave.testing.Task;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

abstract class AgreementContract {
    private final Fixture domain;

    AgreementContract(Fixture domain) {
        this.domain = domain;
    }

    @ParameterizedTest
    @EnumSource
    void aDecisionIsExactAndOutlivesItsMember(Algorithm algorithm) {
        List<String> texts = List.of("", "\0", "v7", "😀".repeat(64));
        List<Long> numbers = List.of(0L, -1L, Long.MIN_VALUE, Long.MAX_VALUE);
        domain.keepInBeing();
        try (Conclave first = domain.open()) {
            for (int i = 0; i < texts.size(); i++) {
                assertThat(first.consensus("t" + i, algorithm).decidedString()).isEmpty();
                assertThat(first.consensus("t" + i, algorithm).propose(texts.get(i)))
                        .isEqualTo(texts.get(i));
                assertThat(first.consensus("n" + i, algorithm).propose(numbers.get(i)))
                        .isEqualTo(numbers.get(i));
            }
        }
        for (Conclave later : List.of(domain.open(), domain.open())) {
            for (int i = 0; i < texts.size(); i++) {
                assertThat(later.consensus("t" + i).decidedString()).contains(texts.get(i));
                assertThat(later.consensus("t" + i, algorithm).propose("late")).isEqualTo(texts.get(i));
                assertThat(later.consensus("n" + i).decidedLong()).hasValue(numbers.get(i));
            }
        }
    }

    @Test
    void callersThatDifferOnAlgorithmOrTypeAreTold() {
        Conclave member = domain.open();
        member.consensus("c").propose("text");
        assertThatThrownBy(() -> member.consensus("c").propose(1))
                .isInstanceOf(ConclaveException.class)
                .hasMessageContainingAll("a String", "a long");
        assertThatThrownBy(member.consensus("c")::decidedLong).isInstanceOf(ConclaveException.class);
        assertThatThrownBy(() -> member.consensus("c", RANDOMIZED).propose("text"))
                .hasMessageContainingAll("SOLO_FAST", "RANDOMIZED");
        assertThat(member.consensus("c").decidedString()).contains("text");
    }

    @Test
    void aNewHandleIsNeverTurnedAwayByARetirement() throws Exception {
        Conclave member = domain.open(builder -> builder.members(2));
        Conclave other = domain.open();
        Task<Boolean> proposer = Sandbox.inThread(() -> {
            for (int i = 0; i < domain.rounds(50_000); i++) {
                member.consensus("c").propose(7);
                member.consensus("c")
                        .decidedLong()
                        .ifPresent(value -> assertThat(value).isEqualTo(7));
            }
            return true;
        });
        while (!proposer.result().isDone()) {
            other.consensus("c").retire();
        }
        assertThat(proposer.join()).isTrue();
    }

    @Test
    void aBadValueCreatesNothing() {
        Conclave member = domain.open();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> member.consensus("c").propose("x".repeat(257)));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> member.consensus("c").propose("\ud83d"));
        assertThat(member.status().decisions()).isEmpty();
    }

    @Test
    void aDefaultDomainHolds512DecisionsUntilOneIsRetired() {
        domain.assumeFixedTables();
        Conclave member = domain.open();
        for (int i = 0; i < 512; i++) {
            member.consensus("c" + i, i < 412 ? SOLO_FAST : RANDOMIZED).propose(i);
        }
        assertThatThrownBy(() -> member.consensus("more").propose(1))
                .isInstanceOf(DomainFullException.class)
                .hasMessageContainingAll("\"decisions\"", "Retire");
        assertThatThrownBy(() -> member.consensus("more", RANDOMIZED).propose(1))
                .hasMessageContaining("\"randomizedDecisions\"");
        for (int i = 0; i < 512; i++) {
            assertThat(member.consensus("c" + i).decidedLong()).hasValue(i);
        }
        assertThat(member.consensus("c511").retire()).isTrue();
        assertThat(member.consensus("more").propose("fits")).isEqualTo("fits");
    }

    @ParameterizedTest
    @EnumSource
    void aHandleNeverReturnsTheDecisionOfASuccessor(Algorithm algorithm) {
        Conclave member = domain.open(builder -> builder.decisions(1));
        Conclave other = domain.open();
        for (long round = 0; round < 40; round++) {
            Consensus old = member.consensus("c", algorithm);
            assertThat(old.propose(round)).isEqualTo(round);
            assertThat(other.consensus("c").retire()).isTrue();
            assertThat(other.consensus("c").retire()).isFalse();
            assertThat(other.consensus("c", algorithm).propose(-1)).isEqualTo(-1);
            assertThatThrownBy(() -> old.propose(0))
                    .isInstanceOf(ConclaveException.class)
                    .hasMessageContaining("retired");
            assertThatThrownBy(old::decidedLong).hasMessageContaining("retired");
            assertThat(old.retire()).isFalse();
            assertThat(other.consensus("c").retire()).isTrue();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aFlagIsWonOnceAndStaysUntilItIsRetired(Strategy strategy) {
        domain.assumeFixedTables();
        Conclave member =
                domain.open(builder -> builder.strategy(strategy).members(4).names(1));
        FencedLock earlierTenant = member.lock("l");
        assertThat(earlierTenant.tryLock()).isTrue();
        earlierTenant.unlock();
        TestAndSet flag = member.testAndSet("f");
        assertThat(flag.isSet()).isFalse();
        assertThat(flag.testAndSet()).isFalse();
        assertThat(flag.testAndSet()).isTrue();
        assertThat(domain.open().testAndSet("f").testAndSet()).isTrue();
        assertThatThrownBy(earlierTenant::tryLock).isInstanceOf(DomainFullException.class);
        assertThat(flag.retire()).isTrue();
        assertThatThrownBy(flag::testAndSet).hasMessageContaining("retired");
        assertThat(member.testAndSet("f").testAndSet()).isFalse();
    }
}
