package dev.conclave.spring;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.Election;
import dev.conclave.FencedLock;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;

/**
 * Configures a {@link Conclave} from the {@code conclave.*} properties, with a {@link FencedLock}, an {@link Election}
 * and a {@link Candidacy} under the name {@code "default"}. Each backs off for a bean of the application's own. The
 * class is public only so that it can be named in exclusions and in tests.
 */
@AutoConfiguration
// Last, or else a lock provider for one host could displace another auto-configuration's provider for many.
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@Conditional(EnabledCondition.class)
@Import({
    RunningWork.class,
    Candidacies.class,
    DeferredClosing.class,
    DeclaredBeans.class,
    GuardConfiguration.class,
    ActuatorConfiguration.class,
    MetricsConfiguration.class,
    LockRegistryConfiguration.class,
    ShedLockConfiguration.class
})
public final class ConclaveAutoConfiguration {
    private static final String DEFAULT_NAME = "default";

    ConclaveAutoConfiguration() {}

    @Bean
    @ConditionalOnMissingBean
    Conclave conclave(Environment environment) {
        return new MemberFactory(new Settings(environment)).open();
    }

    @Bean
    @ConditionalOnMissingBean
    FencedLock conclaveLock(Conclave conclave) {
        return conclave.lock(DEFAULT_NAME);
    }

    @Bean
    @ConditionalOnMissingBean
    Election conclaveElection(Conclave conclave) {
        return conclave.election(DEFAULT_NAME);
    }

    /** Never lazy: an application that only listens for events injects it nowhere. */
    @Bean(destroyMethod = "")
    @Lazy(false)
    @ConditionalOnMissingBean
    @ConditionalOnSingleCandidate(Election.class)
    Candidacy conclaveCandidacy(Candidacies candidacies, Election election) {
        return candidacies.in(election);
    }
}
