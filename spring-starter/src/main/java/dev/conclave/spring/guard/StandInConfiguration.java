package dev.conclave.spring.guard;

import dev.conclave.spring.fencing.Held;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Role;

/**
 * Gives annotated methods a token and a term while the guards are off. These count from 1, far below any real one, so a
 * store that has seen a real token refuses them.
 */
@Configuration(proxyBeanMethods = false)
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
@Import(GuardAdvisor.Proxying.class)
public final class StandInConfiguration implements AopInfrastructureBean {
    private final AtomicLong lastToken = new AtomicLong();

    @Bean("dev.conclave.spring.internalStandInAdvisor")
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    Advisor advisor() {
        return new GuardAdvisor(this::standIn, StandInConfiguration::canBeProxied);
    }

    /** Switching the guards off must not be what stops an application. */
    private static boolean canBeProxied(Class<?> type) {
        Set<Method> annotated = GuardAnnotations.of(type).keySet();
        return !annotated.isEmpty()
                && !Modifier.isFinal(type.getModifiers())
                && annotated.stream().allMatch(method -> GuardLimits.obstaclesOf(method) == 0);
    }

    /** What the thread holds already stays, so that a test's stub decides. */
    private @Nullable Object standIn(MethodInvocation call) throws Throwable {
        GuardAnnotations annotations = GuardAnnotations.ofCall(
                call.getMethod(), AopUtils.getTargetClass(Objects.requireNonNull(call.getThis())));
        boolean needsLock =
                annotations.exclusive().isPresent() && Held.current().lock() == null;
        boolean needsTerm =
                !annotations.leaderOnly().isEmpty() && Held.current().term() == null;
        Held outer = Held.enter(
                needsLock ? new Held.Lock(lastToken.incrementAndGet(), false) : null, needsTerm ? () -> 1 : null);
        try {
            return call.proceed();
        } finally {
            outer.restore();
        }
    }
}
