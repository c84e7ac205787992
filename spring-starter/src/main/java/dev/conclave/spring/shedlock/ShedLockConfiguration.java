package dev.conclave.spring.shedlock;

import dev.conclave.Conclave;
import dev.conclave.spring.LockProviderFactory;
import net.javacrumbs.shedlock.core.ExtensibleLockProvider;
import net.javacrumbs.shedlock.core.LockProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;

/** ShedLock's provider. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "net.javacrumbs.shedlock.core.ExtensibleLockProvider")
public final class ShedLockConfiguration {
    /** Lazy, since an application with a provider of its own need not have exactly one member. */
    @Bean("dev.conclave.spring.internalLockProviderFactory")
    @Lazy
    LockProviderFactory lockProviderFactory(Conclave conclave) {
        return new LeaseLockProviders(conclave);
    }

    @Bean
    @ConditionalOnMissingBean(LockProvider.class)
    ExtensibleLockProvider conclaveLockProvider(LockProviderFactory providers) {
        return providers.create();
    }
}
