package dev.conclave.spring.shedlock;

import dev.conclave.Conclave;
import net.javacrumbs.shedlock.core.ExtensibleLockProvider;
import net.javacrumbs.shedlock.core.LockProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** ShedLock's provider. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "net.javacrumbs.shedlock.core.ExtensibleLockProvider")
public final class ShedLockConfiguration {
    @Bean
    @ConditionalOnMissingBean(LockProvider.class)
    ExtensibleLockProvider conclaveLockProvider(Conclave conclave) {
        return new LeaseLockProvider(conclave);
    }
}
