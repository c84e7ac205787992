package dev.conclave.spring.guard;

import dev.conclave.FencedSemaphore;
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
import org.springframework.core.ResolvableType;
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
            ResolvableType result = ResolvableType.forMethodReturnType(method, beanClass);
            // A term cannot be kept for work that has left its thread, so @LeaderOnly guards only up to the return.
            Completion completion = election == null ? Completion.of(result) : Completion.RETURN;
            Guard.Exclusion exclusion =
                    exclusive.isPresent() ? exclusion(exclusive.synthesize(), annotated, completion) : null;
            GuardLimits.check(
                    method, beanClass, completion, election != null || (exclusion != null && exclusion.skips()));
            Class<?> value =
                    completion == Completion.STAGE ? result.getGeneric(0).toClass() : method.getReturnType();
            return new Guard(name, election, exclusion, schedulerOf(method), value == Optional.class);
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

    private Guard.Exclusion exclusion(Exclusive annotation, Method method, Completion completion) {
        String template =
                annotation.value().isEmpty() ? ClassUtils.getQualifiedMethodName(method) : resolve(annotation.value());
        LockNameTemplate name = new LockNameTemplate(template, method);
        int permits = annotation.permits();
        if (permits < 1 || permits > FencedSemaphore.MAX_PERMITS) {
            throw new IllegalArgumentException(
                    "permits must be from 1 to " + FencedSemaphore.MAX_PERMITS + ", but is " + permits + ".");
        }
        boolean skips = annotation.onTimeout() == Exclusive.OnTimeout.SKIP;
        if (annotation.waitFor().isEmpty()) {
            return new Guard.Exclusion(name, permits, skips ? Duration.ZERO : null, skips, completion);
        }
        Duration waitFor = Duration.ofNanos(Durations.nanos(resolve(annotation.waitFor())));
        return new Guard.Exclusion(name, permits, waitFor, skips, completion);
    }

    private String resolve(String text) {
        return environment.resolveRequiredPlaceholders(text).strip();
    }
}
