package dev.conclave.spring.actuator;

import dev.conclave.Conclave;
import dev.conclave.spring.leadership.Candidacies;
import dev.conclave.spring.settings.ConclaveProperties;
import dev.conclave.spring.settings.Settings;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.annotation.RegisterReflection;
import org.springframework.aot.hint.annotation.RegisterReflectionForBinding;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.actuate.autoconfigure.health.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/**
 * The endpoint and the health indicator. A member is up, leader or not, unless it has failed closed or has no session. Boot 4 moved the health
 * classes, so there is an indicator for each generation.
 */
@Configuration(proxyBeanMethods = false)
public final class ActuatorConfiguration {
    private static final String INDICATOR = "conclaveHealthIndicator";

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
    static final class Endpoint {
        @Bean
        @ConditionalOnAvailableEndpoint
        @RegisterReflection(classes = ResigningEndpoint.class, memberCategories = MemberCategory.INVOKE_PUBLIC_METHODS)
        @RegisterReflectionForBinding({
            ConclaveEndpoint.Report.class,
            ConclaveEndpoint.Unavailable.class,
            ResigningEndpoint.Resignation.class
        })
        ConclaveEndpoint conclaveEndpoint(Conclave conclave, Candidacies candidacies, Environment environment) {
            ConclaveProperties.Actuator settings = new Settings(environment).actuator();
            return settings.allowResign()
                    ? new ResigningEndpoint(conclave, candidacies, settings.resignTimeout())
                    : new ConclaveEndpoint(conclave);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(
            name = "org.springframework.boot.actuate.autoconfigure.health.ConditionalOnEnabledHealthIndicator")
    static final class Boot3Health {
        @Bean(INDICATOR)
        @ConditionalOnMissingBean(name = INDICATOR)
        @ConditionalOnEnabledHealthIndicator("conclave")
        HealthIndicator indicator(Conclave conclave, Candidacies candidacies, ConfigurableListableBeanFactory beans) {
            MemberHealth member = new MemberHealth(conclave, candidacies, beans);
            return () -> member.failure()
                    .map(Health::down)
                    .orElseGet(Health::up)
                    .withDetails(member.details())
                    .build();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.boot.health.contributor.HealthIndicator")
    static final class Boot4Health {
        @Bean(INDICATOR)
        @ConditionalOnMissingBean(name = INDICATOR)
        @org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator("conclave")
        org.springframework.boot.health.contributor.HealthIndicator indicator(
                Conclave conclave, Candidacies candidacies, ConfigurableListableBeanFactory beans) {
            MemberHealth member = new MemberHealth(conclave, candidacies, beans);
            return () -> {
                var health = new org.springframework.boot.health.contributor.Health.Builder();
                return member.failure()
                        .map(health::down)
                        .orElseGet(health::up)
                        .withDetails(member.details())
                        .build();
            };
        }
    }
}
