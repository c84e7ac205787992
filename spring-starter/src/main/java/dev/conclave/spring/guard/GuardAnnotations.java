package dev.conclave.spring.guard;

import dev.conclave.spring.Exclusive;
import dev.conclave.spring.LeaderOnly;
import dev.conclave.spring.LeadershipEvent;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.aop.support.AopUtils;
import org.springframework.context.event.EventListener;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.Schedules;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * The annotations that apply to one method of a bean, as they were written.
 *
 * @param leaderOnly the nearest ones, of which there are several only if composed annotations bring them in
 * @param exclusive the nearest one, which may be missing
 */
record GuardAnnotations(List<MergedAnnotation<LeaderOnly>> leaderOnly, MergedAnnotation<Exclusive> exclusive) {
    /** Returns the annotations of those methods of a class that have any. */
    static Map<Method, GuardAnnotations> of(Class<?> targetClass) {
        Class<?> beanClass = ClassUtils.getUserClass(targetClass);
        if (!AnnotationUtils.isCandidateClass(beanClass, List.of(LeaderOnly.class, Exclusive.class))) {
            return Map.of();
        }
        MethodIntrospector.MetadataLookup<GuardAnnotations> lookup = method -> {
            GuardAnnotations found = of(method, beanClass);
            return found.isEmpty() ? null : found;
        };
        return MethodIntrospector.selectMethods(beanClass, lookup);
    }

    static GuardAnnotations ofCall(Method called, Class<?> targetClass) {
        Class<?> beanClass = ClassUtils.getUserClass(targetClass);
        return of(AopUtils.getMostSpecificMethod(called, beanClass), beanClass);
    }

    static GuardAnnotations of(Method method, Class<?> beanClass) {
        List<Method> declarations = declarationsOf(method, beanClass);
        List<MergedAnnotation<LeaderOnly>> leaderOnly = nearest(find(LeaderOnly.class, declarations));
        return new GuardAnnotations(
                leaderOnly.isEmpty() ? nearest(fromTypes(method, beanClass)) : leaderOnly,
                find(Exclusive.class, declarations).findFirst().orElse(MergedAnnotation.missing()));
    }

    boolean isEmpty() {
        return leaderOnly.isEmpty() && !exclusive.isPresent();
    }

    /** Tells whether the method has no annotation of its own. */
    boolean areFromItsClass() {
        return !exclusive.isPresent() && leaderOnly.stream().allMatch(found -> found.getSource() instanceof Class);
    }

    /** An inherited method may implement an interface that its own class, and so Spring's search, knows nothing of. */
    private static List<Method> declarationsOf(Method method, Class<?> beanClass) {
        Stream<Method> inLaterInterfaces = ClassUtils.getAllInterfacesForClassAsSet(beanClass).stream()
                .filter(type -> !type.isAssignableFrom(method.getDeclaringClass()))
                .flatMap(type -> declarationsIn(type, method, beanClass));
        return Stream.concat(Stream.of(method), inLaterInterfaces).toList();
    }

    private static Stream<Method> declarationsIn(Class<?> contract, Method method, Class<?> beanClass) {
        return Stream.of(contract.getMethods())
                .filter(declared -> declared.getName().equals(method.getName())
                        && AopUtils.getMostSpecificMethod(declared, beanClass).equals(method));
    }

    private static <A extends Annotation> Stream<MergedAnnotation<A>> find(Class<A> type, List<Method> declarations) {
        return declarations.stream()
                .flatMap(method -> MergedAnnotations.from(method, SearchStrategy.TYPE_HIERARCHY).stream(type));
    }

    private static <A extends Annotation> List<MergedAnnotation<A>> nearest(Stream<MergedAnnotation<A>> found) {
        List<MergedAnnotation<A>> all = found.toList();
        return all.stream()
                .filter(each -> each.getAggregateIndex() == all.get(0).getAggregateIndex())
                .toList();
    }

    /** A class's annotation covers inherited methods too, and an interface's only the methods of that interface. */
    private static Stream<MergedAnnotation<LeaderOnly>> fromTypes(Method method, Class<?> beanClass) {
        return MergedAnnotations.from(beanClass, SearchStrategy.TYPE_HIERARCHY).stream(LeaderOnly.class)
                .filter(found -> !(found.getSource() instanceof Class<?> type && type.isInterface())
                        || declarationsIn(type, method, beanClass).findAny().isPresent())
                .filter(found -> isWork(method, beanClass));
    }

    /** A private or static method counts if Spring triggers it, so that it is refused and does not run everywhere. */
    private static boolean isWork(Method method, Class<?> beanClass) {
        if (Modifier.isPrivate(method.getModifiers()) || Modifier.isStatic(method.getModifiers())) {
            return Stream.of(Scheduled.class, Schedules.class, EventListener.class)
                    .anyMatch(trigger -> AnnotatedElementUtils.hasAnnotation(method, trigger));
        }
        return !method.isSynthetic()
                && !ReflectionUtils.isObjectMethod(method)
                && !GuardLimits.isCallback(method, beanClass)
                && !listensForLeadership(method);
    }

    /** Under the guard it would never hear of a loss. */
    private static boolean listensForLeadership(Method method) {
        EventListener listener = AnnotatedElementUtils.findMergedAnnotation(method, EventListener.class);
        return Stream.concat(
                        Stream.of(method.getParameterTypes()),
                        listener == null ? Stream.empty() : Stream.of(listener.classes()))
                .anyMatch(LeadershipEvent.class::isAssignableFrom);
    }
}
