package dev.conclave.spring.guard;

import dev.conclave.spring.Exclusive;
import dev.conclave.spring.LeaderOnly;
import dev.conclave.spring.leadership.Candidacies;
import dev.conclave.spring.lockname.LockTemplates;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Role;
import org.springframework.core.env.Environment;

/**
 * Puts {@link LeaderOnly} and {@link Exclusive} into force. It is created with the post-processors, and is marked as
 * infrastructure so that the application's advisors are not created that early for its sake.
 */
@Configuration(proxyBeanMethods = false)
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
@Import(GuardAdvisor.Proxying.class)
public final class GuardConfiguration implements AopInfrastructureBean {
    private final ConfigurableListableBeanFactory beans;
    private final GuardedMethods methods;
    private final MissedRuns missedRuns;
    private final LockTemplates templates = new LockTemplates();
    private final GuardInterceptor interceptor;

    GuardConfiguration(ConfigurableListableBeanFactory beans, Environment environment) {
        this.beans = beans;
        this.methods = new GuardedMethods(environment);
        this.missedRuns =
                new MissedRuns(step -> beans.getBean(Candidacies.class).afterFirstJoin(step));
        this.interceptor = new GuardInterceptor(methods, missedRuns, templates, beans);
    }

    @Bean("dev.conclave.spring.internalGuardAdvisor")
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    Advisor advisor() {
        return new GuardAdvisor(interceptor, type -> !GuardAnnotations.of(type).isEmpty());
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

    @Bean("dev.conclave.spring.internalLockTemplates")
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    LockTemplates lockTemplates() {
        return templates;
    }
}
