package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.integration.leader.Context;
import org.springframework.integration.support.leader.LockRegistryLeaderInitiator;
import org.springframework.integration.support.locks.DefaultLockRegistry;
import org.springframework.integration.support.locks.LockRegistry;

class LockRegistryTest extends StarterFixture {
    @Test
    void equalKeysExcludeOtherMembersAndReenterOnOneThread() throws Exception {
        LockRegistry mine = start().getBean(LockRegistry.class);
        LockRegistry theirs = start().getBean(LockRegistry.class);
        UUID key = new UUID(1, 2);
        mine.executeLocked(key, () -> {
            assertThat(mine.executeLocked(new UUID(1, 2), Duration.ZERO, () -> "reentered"))
                    .isEqualTo("reentered");
            assertThatExceptionOfType(TimeoutException.class)
                    .isThrownBy(() -> theirs.executeLocked(key.toString(), Duration.ofMillis(1), () -> "ran"));
            assertThat(rival().lock(key.toString()).tryLock()).isFalse();
        });
        assertThat(theirs.executeLocked(key, Duration.ZERO, () -> "ran")).isEqualTo("ran");
        assertThatIllegalArgumentException().isThrownBy(() -> mine.obtain(new Object()));
    }

    static class Initiator {
        @Bean
        LockRegistryLeaderInitiator initiator(LockRegistry locks) {
            LockRegistryLeaderInitiator initiator = new LockRegistryLeaderInitiator(locks);
            initiator.setHeartBeatMillis(10);
            return initiator;
        }
    }

    @Test
    void theLeaderInitiatorElectsOneAndHandsOverOnYieldAndOnClose() {
        Context first = start(Initiator.class)
                .getBean(LockRegistryLeaderInitiator.class)
                .getContext();
        eventually(first::isLeader);
        ConfigurableApplicationContext secondCopy = start(Initiator.class);
        Context second = secondCopy.getBean(LockRegistryLeaderInitiator.class).getContext();
        assertThat(second.isLeader()).isFalse();

        // A yield is a short pause, which a rival on a busy machine can miss.
        eventually(() -> {
            if (first.isLeader()) {
                first.yield();
            }
            return second.isLeader();
        });
        assertThat(first.isLeader()).isFalse();

        secondCopy.close();
        eventually(first::isLeader);
    }

    @Test
    void itBacksOffForTheApplicationsRegistry() {
        runner().withBean("own", LockRegistry.class, DefaultLockRegistry::new)
                .run(context ->
                        assertThat(context).getBeanNames(LockRegistry.class).containsExactly("own"));
    }
}
