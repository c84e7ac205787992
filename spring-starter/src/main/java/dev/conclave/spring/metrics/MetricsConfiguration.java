package dev.conclave.spring.metrics;

import dev.conclave.Conclave;
import dev.conclave.metrics.ConclaveMetrics;
import dev.conclave.spring.settings.Settings;
import io.micrometer.core.instrument.Tags;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** Offers the meters. Actuator binds them to its registries, and until then they cost a lock nothing. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "io.micrometer.core.instrument.binder.MeterBinder")
public final class MetricsConfiguration {
    /** Not closed with the context, so that a registry's last publication still has these meters. */
    @Bean(destroyMethod = "")
    @ConditionalOnMissingBean
    ConclaveMetrics conclaveMetrics(Conclave conclave, Environment environment) {
        Settings settings = new Settings(environment);
        int maxNames = settings.all().metrics().maxNames();
        return settings.blaming(
                "conclave.metrics.max-names", () -> new ConclaveMetrics(conclave, Tags.empty(), maxNames));
    }
}
