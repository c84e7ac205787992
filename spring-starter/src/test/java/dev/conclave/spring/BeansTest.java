package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.Election;
import dev.conclave.FencedLock;
import dev.conclave.TestAndSet;
import dev.conclave.WinPath;
import dev.conclave.testing.Collision;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.SpringBootVersion;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;

class BeansTest extends StarterFixture {
    @Test
    void runsOnTheBootVersionThatTheBuildNames() {
        assertThat(SpringBootVersion.getVersion()).isEqualTo(System.getProperty("expected.boot.version"));
    }

    @Test
    void theDefaultBeansJoinTheDomainOfTheApplicationsName() {
        runner().run(context -> {
            assertThat(context.getBean(Conclave.class).status().domain()).isEqualTo("shop");
            assertThat(context.getBean(FencedLock.class).name()).isEqualTo("default");
            assertThat(context.getBean(Election.class).name()).isEqualTo("default");
            assertThat(context.getBean(Candidacy.class).awaitLeadership(PATIENCE))
                    .isTrue();
        });
    }

    @Test
    void onlyTheDocumentedBeansHaveNamesThatLookPublic() {
        runner().run(context -> assertThat(context.getBeanDefinitionNames())
                .filteredOn(name -> !name.contains(".") && name.startsWith("conclave"))
                .containsExactlyInAnyOrder(
                        "conclave",
                        "conclaveLock",
                        "conclaveElection",
                        "conclaveCandidacy",
                        "conclaveHealthIndicator",
                        "conclaveMetrics",
                        "conclaveLockRegistry",
                        "conclaveLockProvider"));
    }

    static class OwnHandles {
        @Bean
        FencedLock ownLock(Conclave conclave) {
            return conclave.lock("own");
        }

        @Bean
        Election ownElection(Conclave conclave) {
            return conclave.election("own");
        }
    }

    @Test
    void theDefaultsBackOffAndTheCandidacyFollowsTheApplicationsElection() {
        Conclave own = rival();
        runner().withBean("own", Conclave.class, () -> own)
                .withUserConfiguration(OwnHandles.class)
                .run(context -> {
                    assertThat(context).getBean(Conclave.class).isSameAs(own);
                    assertThat(context).getBeanNames(FencedLock.class).containsExactly("ownLock");
                    assertThat(context).getBeanNames(Election.class).containsExactly("ownElection");
                    assertThat(context.getBean(Candidacy.class).awaitLeadership(PATIENCE))
                            .isTrue();
                    assertThat(own.election("own").leader()).isPresent();
                    assertThat(own.election("default").leader()).isEmpty();
                });
    }

    record Injected(
            FencedLock unqualified,
            @Qualifier("EU.Invoices_2") FencedLock dotted,
            @Qualifier("reports") FencedLock lock,
            @Qualifier("reports") Election election,
            @Qualifier("reports") Candidacy candidacy,
            @Qualifier("zähler/1") TestAndSet flag) {}

    @Test
    void declaredObjectsKeepTheirExactNamesAndAreInjectedByQualifier() {
        runner().withPropertyValues(
                        "conclave.locks=EU.Invoices_2 , reports,reports",
                        "conclave.elections[0]=reports",
                        "conclave.testAndSets=zähler/1")
                .withBean(Injected.class)
                .run(context -> {
                    Injected injected = context.getBean(Injected.class);
                    assertThat(injected.unqualified().name()).isEqualTo("default");
                    assertThat(context.getBean(FencedLock.class)).isSameAs(injected.unqualified());
                    assertThat(injected.dotted().name()).isEqualTo("EU.Invoices_2");
                    assertThat(injected.lock().name()).isEqualTo("reports");
                    assertThat(injected.flag().name()).isEqualTo("zähler/1");
                    assertThat(injected.candidacy().awaitLeadership(PATIENCE)).isTrue();
                    assertThat(injected.election().leader().orElseThrow().term())
                            .isEqualTo(injected.candidacy().term());
                });
    }

    record Misspelt(@Qualifier("invoice") FencedLock lock) {}

    @Test
    void anUndeclaredQualifierDoesNotGetTheDefaultLock() {
        runner().withPropertyValues("conclave.locks=invoices")
                .withBean(Misspelt.class)
                .run(context -> assertThat(context).getFailure().hasMessageContaining("No qualifying bean"));
    }

    @Test
    void theWaitFreeStrategyWinsEveryLockThroughTheFallback() {
        runner().withPropertyValues("conclave.strategy=wait-free").run(context -> {
            takeOnce(context.getBean(FencedLock.class));
            assertThat(context.getBean(Conclave.class).wins(WinPath.FALLBACK)).isEqualTo(1);
        });
    }

    @Test
    void aContendedLockBeanWinsThroughTheFallbackOfAShortChain() throws Exception {
        // The collision reaches inside a lock, which a member that rejoins would wrap.
        String plain = "--conclave.rejoin=false";
        ApplicationContext winner =
                closedLater(application().run(plain, "--conclave.strategy=combined", "--conclave.chain-length=1"));
        ApplicationContext rival = closedLater(application().run(plain));

        Collision.between(winner.getBean(FencedLock.class), rival.getBean(FencedLock.class));

        assertThat(winner.getBean(Conclave.class).wins(WinPath.FALLBACK)).isOne();
    }

    private static void takeOnce(Lock lock) {
        if (lock.tryLock()) {
            lock.unlock();
        }
    }
}
