package dev.conclave.spring.lockname;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.lang.reflect.RecordComponent;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Turns a caller's value into text for a lock's name. Equal values that print differently would exclude nobody. */
public final class LockNames {
    private static final List<Class<?>> ORDERED =
            List.of(List.class, SortedSet.class, EnumSet.class, SortedMap.class, EnumMap.class);
    private static final Pattern IDENTITY = Pattern.compile("([^@]+)@[0-9a-f]{1,8}");

    private LockNames() {}

    public static String textOf(@Nullable Object value, String source) {
        if (value == null) {
            throw new IllegalArgumentException(source + " is null, so it cannot name a lock.");
        }
        String text = value.toString();
        check(value, text, source);
        return text;
    }

    /** Checks a value, and the parts that it is known to print. */
    private static void check(Object value, String text, String source) {
        if (value instanceof String) {
            return;
        }
        if (printsItsIdentity(value, text)) {
            throw refusal(source, value, "which has no toString() of its own", "Use its id instead.");
        }
        if (isUnordered(value)) {
            throw refusal(source, value, "whose type does not fix its order", "Use an id, or a sorted List.");
        }
        if (value instanceof Collection<?> elements) {
            elements.forEach(element -> checkPart(element, source));
        } else if (value instanceof Map<?, ?> map) {
            map.entrySet().forEach(entry -> checkPart(entry, source));
        } else if (value instanceof Map.Entry<?, ?> entry) {
            checkPart(entry.getKey(), source);
            checkPart(entry.getValue(), source);
        } else if (value instanceof Optional<?> optional) {
            checkPart(optional.orElse(null), source);
        } else if (value instanceof Record record && printsItsComponents(record)) {
            checkComponents(record, source);
        }
    }

    private static void checkPart(@Nullable Object part, String source) {
        if (part != null) {
            check(part, part.toString(), source);
        }
    }

    private static void checkComponents(Record record, String source) {
        for (RecordComponent component : record.getClass().getRecordComponents()) {
            Method accessor = component.getAccessor();
            if (accessor.trySetAccessible()) {
                checkPart(ReflectionUtils.invokeMethod(accessor, record), source);
            }
        }
    }

    private static boolean isUnordered(Object value) {
        return (value instanceof Collection || value instanceof Map)
                && ORDERED.stream().noneMatch(type -> type.isInstance(value));
    }

    /** The compiler marks the {@code toString} that it writes as final. */
    private static boolean printsItsComponents(Record record) {
        return Modifier.isFinal(
                ClassUtils.getMethod(record.getClass(), "toString").getModifiers());
    }

    /** A proxy, such as a lazily loaded entity, prints its target's class and hash code, not its own. */
    private static boolean printsItsIdentity(Object value, String text) {
        Matcher identity = IDENTITY.matcher(text);
        return identity.matches()
                && (Proxy.isProxyClass(value.getClass())
                        || Stream.<Class<?>>iterate(value.getClass(), Objects::nonNull, Class::getSuperclass)
                                .anyMatch(type -> type.getName().equals(identity.group(1))));
    }

    private static IllegalArgumentException refusal(String source, Object culprit, String fault, String advice) {
        return new IllegalArgumentException(source + " cannot name a lock: it prints a "
                + culprit.getClass().getTypeName() + ", " + fault + ". " + advice);
    }
}
