package dev.conclave.spring.autoconfigure;

import dev.conclave.spring.settings.Settings;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.event.ApplicationStartedEvent;
import org.springframework.context.ApplicationListener;

/** Leaves a trace in the log of an application whose guards are switched off. */
final class DisabledWarning implements ApplicationListener<ApplicationStartedEvent> {
    @Override
    public void onApplicationEvent(ApplicationStartedEvent event) {
        if (!new Settings(event.getApplicationContext().getEnvironment()).enabled()) {
            LoggerFactory.getLogger(DisabledWarning.class)
                    .warn("conclave.enabled is false, so @LeaderOnly and @Exclusive methods run unguarded");
        }
    }
}
