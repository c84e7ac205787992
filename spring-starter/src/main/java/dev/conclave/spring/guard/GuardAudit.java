package dev.conclave.spring.guard;

import dev.conclave.Conclave;
import java.lang.reflect.Method;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.scheduling.annotation.AsyncAnnotationAdvisor;

/**
 * Proves that each guard is in force. At start-up it goes over all beans, lazy ones included, and prepares their guards.
 * What only an instance can show, it checks as each bean is created.
 */
final class GuardAudit implements BeanPostProcessor, SmartInitializingSingleton, AopInfrastructureBean {
    private final ConfigurableListableBeanFactory beans;
    private final GuardedMethods methods;
    private final GuardInterceptor interceptor;

    GuardAudit(ConfigurableListableBeanFactory beans, GuardedMethods methods, GuardInterceptor interceptor) {
        this.beans = beans;
        this.methods = methods;
        this.interceptor = interceptor;
    }

    /** Comes ahead of the init callbacks, so that a guarded one is refused before it has run unguarded. */
    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        checkCallbacks(name, bean.getClass());
        return bean;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        methods.of(AopProxyUtils.ultimateTargetClass(bean)).forEach((method, guard) -> checkOrder(method, guard, bean));
        return bean;
    }

    @Override
    public void afterSingletonsInstantiated() {
        for (String name : beans.getBeanNamesForType(Object.class, true, false)) {
            Object instance = instanceOf(name);
            Class<?> type = instance == null ? beans.getType(name, false) : AopProxyUtils.ultimateTargetClass(instance);
            if (type != null) {
                methods.of(type).forEach((method, guard) -> audit(method, guard, name, instance));
            }
        }
    }

    /** Returns the bean if it exists already and is not just a stand-in for other instances. */
    private @Nullable Object instanceOf(String name) {
        Object singleton = beans.containsSingleton(name) ? beans.getSingleton(name) : null;
        return singleton instanceof FactoryBean<?> || singleton instanceof ScopedObject ? null : singleton;
    }

    private void audit(Method method, Guard guard, String beanName, @Nullable Object instance) {
        if (instance != null) {
            checkProxy(guard, beanName, instance);
            // Again, since a bean in a circular reference gets its proxy only after it has been post-processed.
            checkOrder(method, guard, instance);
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

    private void checkCallbacks(String beanName, Class<?> type) {
        methods.of(type).forEach((method, guard) -> {
            if (beans.containsBeanDefinition(beanName)
                    && beans.getMergedBeanDefinition(beanName) instanceof AbstractBeanDefinition definition
                    && GuardLimits.isCallbackOf(definition, method, type)
                    && !GuardAnnotations.of(method, type).areFromItsClass()) {
                throw new UnguardableMethodException(guard.method(), GuardLimits.CALLED_DIRECTLY, null);
            }
        });
    }

    private void checkProxy(Guard guard, String beanName, Object bean) {
        if (advisorsOf(bean).noneMatch(this::isGuard) && !testsReplaceBeans()) {
            throw new UnguardableMethodException(
                    guard.method(),
                    "the bean '" + beanName + "' has no proxy. It was registered as a finished object, or created"
                            + " early for a BeanPostProcessor, which should then inject it lazily.",
                    null);
        }
    }

    /** A mock that stands in for a guarded bean has that bean's annotations, and rightly no proxy. */
    private boolean testsReplaceBeans() {
        return Stream.of(beans.getBeanNamesForType(Object.class, true, false))
                .anyMatch(name -> name.startsWith("org.springframework.test.context.bean.override.")
                        || name.startsWith("org.springframework.boot.test.mock.mockito."));
    }

    private void checkOrder(Method method, Guard guard, Object bean) {
        if (advisorsOf(bean)
                .takeWhile(advisor -> !isGuard(advisor))
                .anyMatch(advisor -> advisor.getClass().getName().startsWith("org.springframework.transaction."))) {
            throw new UnguardableMethodException(
                    guard.method(),
                    "its transaction would commit outside the guard. Give @EnableTransactionManagement a later order.",
                    null);
        }
        if (advisorsOf(bean)
                .dropWhile(advisor -> !isGuard(advisor))
                .anyMatch(advisor -> advisor instanceof AsyncAnnotationAdvisor async
                        && async.getPointcut()
                                .getMethodMatcher()
                                .matches(method, AopProxyUtils.ultimateTargetClass(bean)))) {
            throw new UnguardableMethodException(
                    guard.method(),
                    "@Async would move its work to a thread outside the guard. Give @EnableAsync a later order.",
                    null);
        }
    }

    private boolean isGuard(Advisor advisor) {
        return interceptor.equals(advisor.getAdvice());
    }

    /** Lists the advisors of all the proxies around a bean, outermost first. */
    private static Stream<Advisor> advisorsOf(@Nullable Object bean) {
        return bean instanceof Advised proxy
                ? Stream.concat(Stream.of(proxy.getAdvisors()), advisorsOf(AopProxyUtils.getSingletonTarget(bean)))
                : Stream.empty();
    }
}
