package dev.conclave.spring;

import org.springframework.aop.Advisor;
import org.springframework.aop.config.AopConfigUtils;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.context.annotation.Role;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;

/** Puts {@link LeaderOnly} and {@link Exclusive} into force. */
@Configuration(proxyBeanMethods = false)
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
@Import(GuardConfiguration.Proxying.class)
final class GuardConfiguration {
    /** Outside transactions and caches, and just inside the interceptor that Spring puts first for AspectJ. */
    private static final int ORDER = Ordered.HIGHEST_PRECEDENCE + 2;

    private final ConfigurableListableBeanFactory beans;
    private final GuardedMethods methods;
    private final GuardInterceptor interceptor;

    GuardConfiguration(ConfigurableListableBeanFactory beans, Environment environment) {
        this.beans = beans;
        this.methods = new GuardedMethods(environment);
        this.interceptor = new GuardInterceptor(methods, beans);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    Advisor conclaveGuardAdvisor() {
        DefaultPointcutAdvisor advisor = new DefaultPointcutAdvisor(methods, interceptor);
        advisor.setOrder(ORDER);
        return advisor;
    }

    @Bean
    GuardAudit conclaveGuardAudit() {
        return new GuardAudit(beans, methods, interceptor);
    }

    /** Keeps the guards in force under {@code spring.aop.auto=false}. */
    static final class Proxying implements ImportBeanDefinitionRegistrar {
        @Override
        public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
            AopConfigUtils.registerAutoProxyCreatorIfNecessary(registry);
        }
    }
}
