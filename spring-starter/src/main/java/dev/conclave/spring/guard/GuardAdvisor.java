package dev.conclave.spring.guard;

import java.lang.reflect.Method;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.ClassFilter;
import org.springframework.aop.config.AopConfigUtils;
import org.springframework.aop.support.StaticMethodMatcherPointcutAdvisor;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.type.AnnotationMetadata;

/** Selects the annotated methods. It reads no attribute, since a placeholder may have no value ahead of time. */
@SuppressWarnings("serial") // Never serialized.
final class GuardAdvisor extends StaticMethodMatcherPointcutAdvisor {
    /** Outside transactions and caches, and just inside the interceptor that Spring puts first for AspectJ. */
    private static final int ORDER = HIGHEST_PRECEDENCE + 2;

    GuardAdvisor(MethodInterceptor interceptor, ClassFilter classes) {
        super(interceptor);
        setClassFilter(classes);
        setOrder(ORDER);
    }

    @Override
    public boolean matches(Method method, Class<?> targetClass) {
        return !GuardAnnotations.ofCall(method, targetClass).isEmpty();
    }

    /** Keeps the advisor in force under {@code spring.aop.auto=false}. */
    static final class Proxying implements ImportBeanDefinitionRegistrar {
        @Override
        public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
            AopConfigUtils.registerAutoProxyCreatorIfNecessary(registry);
        }
    }
}
