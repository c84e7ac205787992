package dev.conclave.spring;

import dev.conclave.Conclave;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Goes over all beans at start-up, lazy ones included, to prepare their guards and to prove that each is in force. */
final class GuardAudit implements SmartInitializingSingleton {
    private final ConfigurableListableBeanFactory beans;
    private final GuardedMethods methods;
    private final GuardInterceptor interceptor;

    GuardAudit(ConfigurableListableBeanFactory beans, GuardedMethods methods, GuardInterceptor interceptor) {
        this.beans = beans;
        this.methods = methods;
        this.interceptor = interceptor;
    }

    @Override
    public void afterSingletonsInstantiated() {
        for (String name : beans.getBeanNamesForType(Object.class, true, false)) {
            Object instance = instanceOf(name);
            Class<?> type = instance == null ? beans.getType(name, false) : AopProxyUtils.ultimateTargetClass(instance);
            if (type != null) {
                methods.of(type).forEach(guard -> audit(guard, name, instance));
            }
        }
    }

    /** Returns the bean if it exists already and is not just a stand-in for other instances. */
    private @Nullable Object instanceOf(String name) {
        Object singleton = beans.containsSingleton(name) ? beans.getSingleton(name) : null;
        return singleton instanceof FactoryBean<?> || singleton instanceof ScopedObject ? null : singleton;
    }

    private void audit(Guard guard, String beanName, @Nullable Object instance) {
        if (instance != null && !isGuarded(instance, guard) && !testsReplaceBeans()) {
            throw new UnguardableMethodException(
                    guard.method(),
                    "the bean '" + beanName + "' has no proxy. It was registered as a finished object, or created"
                            + " early for a BeanPostProcessor, which should then inject it lazily.",
                    null);
        }
        try {
            interceptor.prepare(guard);
        } catch (IllegalArgumentException | NoSuchBeanDefinitionException e) {
            throw new UnguardableMethodException(guard.method(), e.getMessage(), e);
        }
        // The member must outlast the bean, which others may call while they are destroyed.
        for (String member : beans.getBeanNamesForType(Conclave.class)) {
            beans.registerDependentBean(member, beanName);
        }
    }

    /** A mock that stands in for a guarded bean has that bean's annotations, and rightly no proxy. */
    private boolean testsReplaceBeans() {
        return Stream.of(beans.getBeanNamesForType(Object.class, true, false))
                .anyMatch(name -> name.startsWith("org.springframework.test.context.bean.override.")
                        || name.startsWith("org.springframework.boot.test.mock.mockito."));
    }

    private boolean isGuarded(@Nullable Object bean, Guard guard) {
        if (!(bean instanceof Advised proxy)) {
            return false;
        }
        boolean transactionOutside = false;
        boolean found = false;
        for (Advisor advisor : proxy.getAdvisors()) {
            found |= interceptor.equals(advisor.getAdvice());
            transactionOutside |= !found && advisor.getClass().getName().startsWith("org.springframework.transaction.");
        }
        if (transactionOutside) {
            throw new UnguardableMethodException(
                    guard.method(),
                    "its transaction would commit outside the guard. Give @EnableTransactionManagement a later order.",
                    null);
        }
        return found || isGuarded(AopProxyUtils.getSingletonTarget(bean), guard);
    }
}
