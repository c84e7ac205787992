package dev.conclave.spring.guard;

import dev.conclave.core.argument.Durations;
import dev.conclave.spring.Exclusive;
import dev.conclave.spring.LeaderOnly;
import dev.conclave.spring.lockname.LockNameTemplate;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.aop.support.StaticMethodMatcherPointcut;
import org.springframework.core.MethodClassKey;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;
import org.springframework.core.env.Environment;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.Schedules;
import org.springframework.util.ClassUtils;

/**
 * Finds the annotated methods of a bean's class and reads their guards. As a pointcut it is shown each bean that is
 * created, so a use that cannot be honoured fails that bean. Nothing is cached statically, which would keep the classes
 * from before a devtools restart.
 */
final class GuardedMethods extends StaticMethodMatcherPointcut {
    private final Environment environment;
    private final Map<Class<?>, Map<Method, Guard>> byClass = new ConcurrentHashMap<>();
    private final Map<MethodClassKey, Optional<Guard>> byCall = new ConcurrentHashMap<>();

    GuardedMethods(Environment environment) {
        this.environment = environment;
        setClassFilter(type -> !of(type).isEmpty());
    }

    @Override
    public boolean matches(Method method, Class<?> targetClass) {
        return of(method, targetClass).isPresent();
    }

    Optional<Guard> of(Method called, Class<?> targetClass) {
        return byCall.computeIfAbsent(new MethodClassKey(called, targetClass), key -> {
            Class<?> beanClass = ClassUtils.getUserClass(targetClass);
            return Optional.ofNullable(read(AopUtils.getMostSpecificMethod(called, beanClass), beanClass));
        });
    }

    Map<Method, Guard> of(Class<?> targetClass) {
        return byClass.computeIfAbsent(ClassUtils.getUserClass(targetClass), type -> {
            if (!AnnotationUtils.isCandidateClass(type, List.of(LeaderOnly.class, Exclusive.class))) {
                return Map.of();
            }
            MethodIntrospector.MetadataLookup<Guard> lookup = method -> read(method, type);
            return MethodIntrospector.selectMethods(type, lookup);
        });
    }

    private @Nullable Guard read(Method method, Class<?> beanClass) {
        List<Method> declarations = declarationsOf(method, beanClass);
        MergedAnnotation<LeaderOnly> leaderOnly = find(LeaderOnly.class, declarations);
        MergedAnnotation<Exclusive> exclusive = find(Exclusive.class, declarations);
        if (!leaderOnly.isPresent() && !exclusive.isPresent()) {
            return null;
        }
        String name = ClassUtils.getQualifiedMethodName(method, beanClass);
        try {
            String election = leaderOnly.isPresent() ? election(leaderOnly.synthesize()) : null;
            // An annotation on an interface speaks of that interface's parameter names.
            Method annotated = exclusive.getSource() instanceof Method source ? source : method;
            Guard.Exclusion exclusion = exclusive.isPresent() ? exclusion(exclusive.synthesize(), annotated) : null;
            GuardLimits.check(method, beanClass, election != null || (exclusion != null && exclusion.skips()));
            return new Guard(name, election, exclusion, schedulerOf(method), method.getReturnType() == Optional.class);
        } catch (IllegalArgumentException e) {
            throw new UnguardableMethodException(name, e.getMessage(), e);
        }
    }

    /** An inherited method may implement an interface that its own class, and so Spring's search, knows nothing of. */
    private static List<Method> declarationsOf(Method method, Class<?> beanClass) {
        Stream<Method> inLaterInterfaces = ClassUtils.getAllInterfacesForClassAsSet(beanClass).stream()
                .filter(type -> !type.isAssignableFrom(method.getDeclaringClass()))
                .flatMap(type -> Stream.of(type.getMethods()))
                .filter(declared -> declared.getName().equals(method.getName())
                        && AopUtils.getMostSpecificMethod(declared, beanClass).equals(method));
        return Stream.concat(Stream.of(method), inLaterInterfaces).toList();
    }

    private static <A extends Annotation> MergedAnnotation<A> find(Class<A> type, List<Method> declarations) {
        return declarations.stream()
                .map(method -> MergedAnnotations.from(method, SearchStrategy.TYPE_HIERARCHY)
                        .get(type))
                .filter(MergedAnnotation::isPresent)
                .findFirst()
                .orElse(MergedAnnotation.missing());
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
        LockNameTemplate name = new LockNameTemplate(resolve(annotation.value()), method);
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
