package dev.conclave.spring.actuator;

import dev.conclave.Conclave;
import java.util.Optional;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.actuate.autoconfigure.health.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * The endpoint and the health indicator. A member is up, leader or not, until it fails closed. Boot 4 moved the health
 * classes, so there is an indicator for each generation.
 */
@Configuration(proxyBeanMethods = false)
public final class ActuatorConfiguration {
    private static final String INDICATOR = "conclaveHealthIndicator";

    /** Returns why the member cannot be used, if it has failed or is closed. */
    private static Optional<IllegalStateException> failureOf(Conclave conclave) {
        try {
            conclave.member();
            return Optional.empty();
        } catch (IllegalStateException e) {
            return Optional.of(e);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
    static final class Endpoint {
        @Bean
        @ConditionalOnAvailableEndpoint
        ConclaveEndpoint conclaveEndpoint(Conclave conclave) {
            return new ConclaveEndpoint(conclave);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(
            name = "org.springframework.boot.actuate.autoconfigure.health.ConditionalOnEnabledHealthIndicator")
    static final class Boot3Health {
        @Bean(INDICATOR)
        @ConditionalOnMissingBean(name = INDICATOR)
        @ConditionalOnEnabledHealthIndicator("conclave")
        HealthIndicator indicator(Conclave conclave) {
            return () ->
                    failureOf(conclave).map(Health::down).orElseGet(Health::up).build();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.boot.health.contributor.HealthIndicator")
    static final class Boot4Health {
        @Bean(INDICATOR)
        @ConditionalOnMissingBean(name = INDICATOR)
        @org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator("conclave")
        org.springframework.boot.health.contributor.HealthIndicator indicator(Conclave conclave) {
            return () -> {
                var health = new org.springframework.boot.health.contributor.Health.Builder();
                return failureOf(conclave)
                        .map(health::down)
                        .orElseGet(health::up)
                        .build();
            };
        }
    }
}
