package dev.conclave.spring.autoconfigure;

import dev.conclave.spring.guard.StandInConfiguration;
import dev.conclave.spring.settings.Settings;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;

/** What is left when {@code conclave.enabled} is false: stand-ins for tokens, and a trace in the log. */
@Configuration(proxyBeanMethods = false)
@Conditional(EnabledCondition.Not.class)
@Import(StandInConfiguration.class)
@Lazy(false)
final class DisabledConfiguration {
    DisabledConfiguration(Environment environment) {
        Settings settings = new Settings(environment);
        if (settings.enabled()) {
            throw settings.invalid(
                    "conclave.enabled",
                    "it was false when the application was processed ahead of time, so there are no guards.",
                    null);
        }
        LoggerFactory.getLogger(DisabledConfiguration.class)
                .warn("conclave.enabled is false, so @LeaderOnly and @Exclusive methods run unguarded");
    }
}
