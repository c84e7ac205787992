package dev.conclave.spring.guard;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.context.annotation.Bean;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.ObjectUtils;

/** Recognises the methods on which a guard would silently protect nothing. */
final class GuardLimits {
    static final String CALLED_DIRECTLY = "Spring calls it directly, without the proxy. Move the work to a guarded"
            + " method of another bean, or to a listener for ApplicationReadyEvent or LeadershipEvent.";

    private static final Set<String> CALLBACKS = Set.of(
            "jakarta.annotation.PostConstruct",
            "jakarta.annotation.PreDestroy",
            "javax.annotation.PostConstruct",
            "javax.annotation.PreDestroy");

    private static final Set<String> DEFERRED_RESULTS = Set.of(
            "java.util.concurrent.Callable",
            "java.util.concurrent.CompletionStage",
            "java.util.concurrent.Flow$Publisher",
            "java.util.concurrent.Future",
            "org.reactivestreams.Publisher",
            "org.springframework.web.context.request.async.DeferredResult",
            "org.springframework.web.context.request.async.WebAsyncTask",
            "org.springframework.web.servlet.mvc.method.annotation.ResponseBodyEmitter",
            "org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody");

    private GuardLimits() {}

    /** Throws {@link IllegalArgumentException}, with the reason, if the method cannot be guarded on such a bean. */
    static void check(Method method, Class<?> beanClass, Completion completion, boolean maySkip) {
        int modifiers = method.getModifiers();
        int unreachable = obstaclesOf(method);
        if (unreachable != 0 && !Proxy.isProxyClass(beanClass)) {
            throw new IllegalArgumentException(
                    "a proxy cannot intercept a " + Modifier.toString(unreachable) + " method. Remove the modifier.");
        }
        if ((modifiers & (Modifier.PUBLIC | Modifier.PROTECTED)) == 0
                && !method.getDeclaringClass().getPackageName().equals(beanClass.getPackageName())) {
            throw new IllegalArgumentException(
                    "a proxy cannot intercept a package-private method from another package. Make it public.");
        }
        if ((Modifier.isFinal(beanClass.getModifiers()) || beanClass.isSealed())
                && ClassUtils.getAllInterfacesForClass(beanClass).length == 0) {
            throw new IllegalArgumentException(
                    "a proxy cannot extend a final or sealed class, or a record. Make it an ordinary class.");
        }
        if (isCalledByTheContainer(method, beanClass) || AnnotatedElementUtils.isAnnotated(method, Bean.class)) {
            throw new IllegalArgumentException(CALLED_DIRECTLY);
        }
        ResolvableType result = ResolvableType.forMethodReturnType(method, beanClass);
        if (KotlinDetector.isSuspendingFunction(method)
                || isDeferred(completion == Completion.RETURN ? result : result.getGeneric(0))) {
            throw new IllegalArgumentException("its work can go on after it has returned a " + result
                    + ", outside the guard. Guard a method that blocks until the work is done. @Exclusive alone"
                    + " also guards one whose CompletionStage, CompletableFuture, Mono or Flux gives finished values.");
        }
        if (maySkip && result.toClass().isPrimitive() && result.toClass() != void.class) {
            throw new IllegalArgumentException(
                    "a skipped call has no " + result + " to return. Return void, an Optional or an object.");
        }
    }

    /** Returns those of a method's modifiers that keep a subclass from overriding it. */
    static int obstaclesOf(Method method) {
        return method.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC | Modifier.FINAL);
    }

    /** Tells whether a method is an init or destroy callback, as far as its class can tell. */
    static boolean isCallback(Method method, Class<?> beanClass) {
        return isCalledByTheContainer(method, beanClass)
                || implementsCallback(method, beanClass, AutoCloseable.class, "close");
    }

    /** Tells whether a bean's definition makes the method its init or destroy method, by name or by inference. */
    static boolean isCallbackOf(AbstractBeanDefinition definition, Method method, Class<?> beanClass) {
        String destroy = definition.getDestroyMethodName();
        boolean inferred = AbstractBeanDefinition.INFER_METHOD.equals(destroy);
        if ((inferred || destroy == null) && implementsCallback(method, beanClass, AutoCloseable.class, "close")) {
            return true;
        }
        String[] byInference =
                inferred && Modifier.isPublic(method.getModifiers()) ? new String[] {"close", "shutdown"} : null;
        return method.getParameterCount() == 0
                && Stream.of(definition.getInitMethodNames(), definition.getDestroyMethodNames(), byInference)
                        .anyMatch(names -> ObjectUtils.containsElement(names, method.getName()));
    }

    private static boolean isCalledByTheContainer(Method method, Class<?> beanClass) {
        return CALLBACKS.stream().anyMatch(name -> AnnotatedElementUtils.isAnnotated(method, name))
                || implementsCallback(method, beanClass, InitializingBean.class, "afterPropertiesSet")
                || implementsCallback(method, beanClass, DisposableBean.class, "destroy");
    }

    private static boolean implementsCallback(Method method, Class<?> beanClass, Class<?> callback, String name) {
        return callback.isAssignableFrom(beanClass) && method.getName().equals(name) && method.getParameterCount() == 0;
    }

    private static boolean isDeferred(ResolvableType type) {
        Class<?> raw = type.toClass();
        if (raw.getName().equals("org.springframework.http.ResponseEntity")) {
            return isDeferred(type.getGeneric(0));
        }
        return hasDeferredSupertype(raw)
                || ReactiveAdapterRegistry.getSharedInstance().getAdapter(raw) != null;
    }

    private static boolean hasDeferredSupertype(Class<?> type) {
        return DEFERRED_RESULTS.contains(type.getName())
                || Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                        .anyMatch(GuardLimits::hasDeferredSupertype);
    }
}
