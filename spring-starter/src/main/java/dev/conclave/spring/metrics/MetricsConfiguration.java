package dev.conclave.spring.metrics;

import dev.conclave.Conclave;
import dev.conclave.Synchronizer;
import dev.conclave.metrics.ConclaveMetrics;
import dev.conclave.spring.leadership.Candidacies;
import dev.conclave.spring.lockname.LockTemplates;
import dev.conclave.spring.settings.Settings;
import io.micrometer.core.instrument.Tags;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.event.ContextRefreshedEvent;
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

    /** Serves a binder of the application's own too. A listener, since the guards are known once all beans exist. */
    @Bean("dev.conclave.spring.internalMeterNames")
    ApplicationListener<ContextRefreshedEvent> meterNames(
            ObjectProvider<ConclaveMetrics> binders,
            LockTemplates templates,
            Candidacies candidacies,
            Environment environment) {
        return refreshed -> binders.forEach(metrics -> {
            templates.known().forEach(metrics::expectLock);
            Settings settings = new Settings(environment);
            settings.list("conclave.locks").forEach(metrics::expectLock);
            for (String name : settings.list("conclave.read-write-locks")) {
                metrics.expect(Synchronizer.READ_LOCK, name);
                metrics.expect(Synchronizer.WRITE_LOCK, name);
            }
            settings.semaphores().keySet().forEach(name -> metrics.expect(Synchronizer.SEMAPHORE, name));
            templates.knownSemaphores().forEach(name -> metrics.expect(Synchronizer.SEMAPHORE, name));
            settings.list("conclave.onces").forEach(name -> metrics.expect(Synchronizer.ONCE, name));
            metrics.expectLock("default");
            candidacies.byElection().keySet().forEach(metrics::expectElection);
        });
    }

    /** Ahead of the binder's first use, which may come while other beans are created. */
    @Bean("dev.conclave.spring.internalLockTags")
    static BeanPostProcessor lockTags(ObjectProvider<LockTemplates> templates) {
        return new BeanPostProcessor() {
            @Override
            public Object postProcessBeforeInitialization(Object bean, String name) {
                if (bean instanceof ConclaveMetrics metrics) {
                    metrics.tagLocksBy(templates.getObject()::templateOf);
                }
                return bean;
            }
        };
    }
}
