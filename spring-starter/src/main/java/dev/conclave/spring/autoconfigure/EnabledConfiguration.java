package dev.conclave.spring.autoconfigure;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.Election;
import dev.conclave.FencedLock;
import dev.conclave.spring.actuator.ActuatorConfiguration;
import dev.conclave.spring.guard.GuardConfiguration;
import dev.conclave.spring.integration.LockRegistryConfiguration;
import dev.conclave.spring.leadership.Candidacies;
import dev.conclave.spring.leadership.LeadershipConfiguration;
import dev.conclave.spring.metrics.MetricsConfiguration;
import dev.conclave.spring.settings.MemberFactory;
import dev.conclave.spring.settings.Settings;
import dev.conclave.spring.settings.UnknownVariables;
import dev.conclave.spring.shedlock.ShedLockConfiguration;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.ConfigurableEnvironment;

/** The member, its default objects and the adapters, unless {@code conclave.enabled} is false. */
@Configuration(proxyBeanMethods = false)
@Conditional(EnabledCondition.class)
@Import({
    LeadershipConfiguration.class,
    DeclaredBeans.class,
    GuardConfiguration.class,
    ActuatorConfiguration.class,
    MetricsConfiguration.class,
    LockRegistryConfiguration.class,
    ShedLockConfiguration.class
})
final class EnabledConfiguration {
    private static final String DEFAULT_NAME = "default";
    private static final String MEMBER = "conclave";

    /** The member that the properties describe, unless the application has its own. */
    private volatile MemberFactory.@Nullable Opened opened;

    @Bean(MEMBER)
    @ConditionalOnMissingBean
    Conclave conclave(ConfigurableEnvironment environment, ConfigurableListableBeanFactory beans) {
        for (String variable : UnknownVariables.in(environment)) {
            LoggerFactory.getLogger(EnabledConfiguration.class)
                    .warn("The environment variable {} is no setting of Conclave, so it is ignored", variable);
        }
        MemberFactory.Opened own = new MemberFactory(new Settings(environment), beans).open();
        if (own.client() != null) {
            beans.registerDependentBean(own.client(), MEMBER);
        }
        opened = own;
        return own.member();
    }

    @Bean("dev.conclave.spring.internalStartUpReport")
    SmartInitializingSingleton startUpReport(Candidacies candidacies, ObjectProvider<Conclave> members) {
        return () -> members.ifUnique(member -> {
            MemberFactory.Opened own = opened;
            String engine =
                    own != null && member.equals(own.member()) ? own.engine() : "as set in the application's own bean";
            candidacies.afterFirstJoin(() -> StartUpReport.log(member, engine));
        });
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
