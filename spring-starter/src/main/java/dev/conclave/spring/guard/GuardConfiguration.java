package dev.conclave.spring.guard;

import dev.conclave.spring.Exclusive;
import dev.conclave.spring.LeaderOnly;
import dev.conclave.spring.leadership.Candidacies;
import org.springframework.aop.Advisor;
import org.springframework.aop.config.AopConfigUtils;
import org.springframework.aop.framework.AopInfrastructureBean;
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

/**
 * Puts {@link LeaderOnly} and {@link Exclusive} into force. It is created with the post-processors, and is marked as
 * infrastructure so that the application's advisors are not created that early for its sake.
 */
@Configuration(proxyBeanMethods = false)
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
@Import(GuardConfiguration.Proxying.class)
public final class GuardConfiguration implements AopInfrastructureBean {
    /** Outside transactions and caches, and just inside the interceptor that Spring puts first for AspectJ. */
    private static final int ORDER = Ordered.HIGHEST_PRECEDENCE + 2;

    private final ConfigurableListableBeanFactory beans;
    private final GuardedMethods methods;
    private final MissedRuns missedRuns;
    private final GuardInterceptor interceptor;

    GuardConfiguration(ConfigurableListableBeanFactory beans, Environment environment) {
        this.beans = beans;
        this.methods = new GuardedMethods(environment);
        this.missedRuns =
                new MissedRuns(step -> beans.getBean(Candidacies.class).afterFirstJoin(step));
        this.interceptor = new GuardInterceptor(methods, missedRuns, beans);
    }

    @Bean("dev.conclave.spring.internalGuardAdvisor")
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    Advisor advisor() {
        DefaultPointcutAdvisor advisor = new DefaultPointcutAdvisor(methods, interceptor);
        advisor.setOrder(ORDER);
        return advisor;
    }

    @Bean("dev.conclave.spring.internalGuardAudit")
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    GuardAudit audit() {
        return new GuardAudit(beans, methods, interceptor);
    }

    @Bean("dev.conclave.spring.internalMissedRuns")
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    MissedRuns missedRuns() {
        return missedRuns;
    }

    /** Keeps the guards in force under {@code spring.aop.auto=false}. */
    static final class Proxying implements ImportBeanDefinitionRegistrar {
        @Override
        public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
            AopConfigUtils.registerAutoProxyCreatorIfNecessary(registry);
        }
    }
}
