package dev.conclave.spring.guard;

import dev.conclave.core.argument.Durations;
import dev.conclave.spring.Exclusive;
import dev.conclave.spring.LeaderOnly;
import dev.conclave.spring.lockname.LockNameTemplate;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.core.MethodClassKey;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.env.Environment;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.Schedules;
import org.springframework.util.ClassUtils;

/**
 * Reads the guards of a bean's class, and refuses a use that cannot be honoured. Nothing is cached statically, which
 * would keep the classes from before a devtools restart.
 */
final class GuardedMethods {
    private final Environment environment;
    private final Map<Class<?>, Map<Method, Guard>> byClass = new ConcurrentHashMap<>();
    private final Map<MethodClassKey, Guard> byCall = new ConcurrentHashMap<>();

    GuardedMethods(Environment environment) {
        this.environment = environment;
    }

    Guard of(Method called, Class<?> targetClass) {
        return byCall.computeIfAbsent(new MethodClassKey(called, targetClass), key -> {
            Class<?> beanClass = ClassUtils.getUserClass(targetClass);
            Method method = AopUtils.getMostSpecificMethod(called, beanClass);
            return read(method, beanClass, GuardAnnotations.of(method, beanClass));
        });
    }

    Map<Method, Guard> of(Class<?> targetClass) {
        return byClass.computeIfAbsent(ClassUtils.getUserClass(targetClass), type -> {
            Map<Method, Guard> guards = new LinkedHashMap<>();
            GuardAnnotations.of(type).forEach((method, found) -> guards.put(method, read(method, type, found)));
            return guards;
        });
    }

    private Guard read(Method method, Class<?> beanClass, GuardAnnotations annotations) {
        MergedAnnotation<Exclusive> exclusive = annotations.exclusive();
        String name = ClassUtils.getQualifiedMethodName(method, beanClass);
        try {
            String election = soleElection(annotations.leaderOnly());
            // An annotation on an interface speaks of that interface's names.
            Method annotated = exclusive.getSource() instanceof Method source ? source : method;
            Guard.Exclusion exclusion = exclusive.isPresent() ? exclusion(exclusive.synthesize(), annotated) : null;
            GuardLimits.check(method, beanClass, election != null || (exclusion != null && exclusion.skips()));
            return new Guard(name, election, exclusion, schedulerOf(method), method.getReturnType() == Optional.class);
        } catch (IllegalArgumentException e) {
            String origin = annotations.areFromItsClass()
                    ? " The @LeaderOnly on its class covers it. To leave it out, annotate the other methods instead."
                    : "";
            throw new UnguardableMethodException(name, e.getMessage() + origin, e);
        }
    }

    private @Nullable String soleElection(List<MergedAnnotation<LeaderOnly>> annotations) {
        List<String> elections = annotations.stream()
                .map(annotation -> election(annotation.synthesize()))
                .distinct()
                .toList();
        if (elections.size() > 1) {
            throw new IllegalArgumentException("its annotations name several elections: " + elections + ". Keep one.");
        }
        return elections.isEmpty() ? null : elections.get(0);
    }

    /** A time of day that has passed is not made up for, since the leader of that moment has seen to it. */
    private static @Nullable String schedulerOf(Method method) {
        return AnnotatedElementUtils.getMergedRepeatableAnnotations(method, Scheduled.class, Schedules.class).stream()
                .filter(schedule -> schedule.cron().isEmpty())
                .map(Scheduled::scheduler)
                .findFirst()
                .orElse(null);
    }

    private String election(LeaderOnly annotation) {
        if (annotation.value().isEmpty()) {
            return "";
        }
        String name = resolve(annotation.value());
        if (name.isEmpty() || name.contains("#{")) {
            throw new IllegalArgumentException("an election's name is fixed text, and not blank: '" + name + "'.");
        }
        return name;
    }

    private Guard.Exclusion exclusion(Exclusive annotation, Method method) {
        String template =
                annotation.value().isEmpty() ? ClassUtils.getQualifiedMethodName(method) : resolve(annotation.value());
        LockNameTemplate name = new LockNameTemplate(template, method);
        boolean skips = annotation.onTimeout() == Exclusive.OnTimeout.SKIP;
        if (annotation.waitFor().isEmpty()) {
            return new Guard.Exclusion(name, skips ? Duration.ZERO : null, skips);
        }
        Duration waitFor = Duration.ofNanos(Durations.nanos(resolve(annotation.waitFor())));
        return new Guard.Exclusion(name, waitFor, skips);
    }

    private String resolve(String text) {
        return environment.resolveRequiredPlaceholders(text).strip();
    }
}
