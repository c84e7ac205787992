package dev.conclave.spring.integration;

import dev.conclave.Conclave;
import dev.conclave.spring.lockname.LockNames;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.integration.support.locks.LockRegistry;

/**
 * Spring Integration's registry. Handles hold no resource, so there is nothing to cache or expire. The locks are not
 * version 7's {@code DistributedLock}, whose time to live would take a lock from a live holder.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.integration.support.locks.LockRegistry")
public final class LockRegistryConfiguration {
    @Bean
    @ConditionalOnMissingBean
    LockRegistry conclaveLockRegistry(Conclave conclave) {
        return key -> conclave.lock(LockNames.textOf(key, "The key"));
    }
}
