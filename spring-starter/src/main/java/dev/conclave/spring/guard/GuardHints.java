package dev.conclave.spring.guard;

import java.lang.reflect.Method;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.BindingReflectionHintsRegistrar;
import org.springframework.aot.hint.ExecutableMode;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.ReflectionHints;
import org.springframework.beans.factory.aot.BeanRegistrationAotContribution;
import org.springframework.beans.factory.aot.BeanRegistrationAotProcessor;
import org.springframework.beans.factory.support.RegisteredBean;

/** Declares the reflection that a guard needs: on its method, and on the arguments that a lock's name may read. */
final class GuardHints implements BeanRegistrationAotProcessor {
    @Override
    public @Nullable BeanRegistrationAotContribution processAheadOfTime(RegisteredBean bean) {
        Map<Method, GuardAnnotations> guarded = GuardAnnotations.of(bean.getBeanClass());
        if (guarded.isEmpty()) {
            return null;
        }
        return (generation, code) -> guarded.forEach(
                (method, annotations) -> register(generation.getRuntimeHints().reflection(), method, annotations));
    }

    private static void register(ReflectionHints hints, Method method, GuardAnnotations annotations) {
        hints.registerMethod(method, ExecutableMode.INVOKE);
        if (annotations.exclusive().isPresent()) {
            new BindingReflectionHintsRegistrar().registerReflectionHints(hints, method.getGenericParameterTypes());
            for (Class<?> argument : method.getParameterTypes()) {
                hints.registerType(argument, MemberCategory.INVOKE_PUBLIC_METHODS);
            }
        }
    }
}
