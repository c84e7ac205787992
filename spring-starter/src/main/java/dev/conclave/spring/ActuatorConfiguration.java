package dev.conclave.spring;

import dev.conclave.Conclave;
import dev.conclave.DomainStatus;
import dev.conclave.Member;
import java.util.LinkedHashMap;
import java.util.Map;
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
final class ActuatorConfiguration {
    private static final String INDICATOR = "conclaveHealthIndicator";

    /** Throws {@link IllegalStateException} if the member has failed or is closed. */
    private static Map<String, Object> healthDetails(Conclave conclave) {
        DomainStatus status = conclave.status();
        Member self = conclave.member();
        Map<String, Object> details = new LinkedHashMap<>();
        details.put("domain", status.domain());
        details.put("slot", self.slot());
        details.put("members", status.members().size());
        details.put(
                "leading",
                status.elections().stream()
                        .filter(election -> election.leader()
                                .filter(leader -> leader.member().slot() == self.slot())
                                .isPresent())
                        .map(DomainStatus.ElectionState::name)
                        .toList());
        return details;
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
            return () -> {
                try {
                    return Health.up().withDetails(healthDetails(conclave)).build();
                } catch (IllegalStateException e) {
                    return Health.down(e).build();
                }
            };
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
                try {
                    return health.up().withDetails(healthDetails(conclave)).build();
                } catch (IllegalStateException e) {
                    return health.down(e).build();
                }
            };
        }
    }
}
