package dev.conclave.spring.lockname;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.core.ResolvableType;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.Indexer;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * Follows a path such as {@code #order.customer.id} through the declared types. A step is refused only on a final type,
 * such as a record, since on any other a subclass may supply it.
 */
final class ArgumentTypes {
    private ArgumentTypes() {}

    /** Checks the steps after a path's first, which has this type. */
    static void checkPath(SpelNode path, ResolvableType start) {
        ResolvableType type = start;
        for (int i = 1; i < path.getChildCount() && type.resolve() != null; i++) {
            type = follow(type, path.getChild(i));
        }
    }

    /** Returns {@link ResolvableType#NONE} if the type is not known. */
    private static ResolvableType follow(ResolvableType owner, SpelNode step) {
        Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(owner.toClass());
        if (step instanceof Indexer) {
            return type.isArray()
                    ? owner.getComponentType()
                    : owner.asCollection().getGeneric();
        }
        // SpEL gives these members that they do not declare.
        if (type.isArray() || type == Optional.class || type == Class.class) {
            return ResolvableType.NONE;
        }
        if (step instanceof MethodReference call) {
            return typeOf(call.getName() + "()", type, resultsOf(owner, methodsOf(type, List.of(call.getName()))));
        }
        if (step instanceof PropertyOrFieldReference property) {
            String name = property.getName();
            String suffix = StringUtils.capitalize(name);
            Stream<Method> getters = methodsOf(
                            type, List.of(name, "get" + suffix, "is" + suffix, "get" + name, "is" + name))
                    .filter(method -> method.getParameterCount() == 0);
            Stream<ResolvableType> fields = Stream.of(type.getFields())
                    .filter(field -> field.getName().equals(name))
                    .map((Field field) -> ResolvableType.forField(field, owner));
            return typeOf(name, type, Stream.concat(resultsOf(owner, getters), fields));
        }
        return ResolvableType.NONE;
    }

    private static Stream<Method> methodsOf(Class<?> type, List<String> names) {
        return Stream.of(type.getMethods()).filter(method -> names.contains(method.getName()));
    }

    private static Stream<ResolvableType> resultsOf(ResolvableType owner, Stream<Method> methods) {
        return methods.map(
                method -> ResolvableType.forType(method.getGenericReturnType(), owner.as(method.getDeclaringClass())));
    }

    private static ResolvableType typeOf(String member, Class<?> owner, Stream<ResolvableType> candidates) {
        List<ResolvableType> found = candidates.toList();
        if (found.isEmpty() && Modifier.isFinal(owner.getModifiers())) {
            String hint = owner.isRecord()
                    ? " Its components are "
                            + Stream.of(owner.getRecordComponents())
                                    .map(RecordComponent::getName)
                                    .toList()
                            + "."
                    : "";
            throw new IllegalArgumentException("the lock's name reads '" + member + "', but " + owner.getName()
                    + " has no such public member." + hint);
        }
        return found.size() == 1 ? found.get(0) : ResolvableType.NONE;
    }
}
