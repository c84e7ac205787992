package dev.conclave.testing;

import dev.conclave.core.register.CasRegisters;
import dev.conclave.core.register.Registers;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** Puts a test's registers between the product and its file. Reflection keeps that seam out of the product. */
public final class Splice {
    private Splice() {}

    /** Wraps the registers that {@code owner} holds, and returns the wrapper. */
    public static CasRegisters into(Object owner, UnaryOperator<CasRegisters> wrap) {
        CasRegisters wrapper = wrap.apply((CasRegisters) part(owner, Registers.class));
        try {
            field(owner, Registers.class).set(owner, wrapper);
        } catch (IllegalAccessException e) {
            throw new LinkageError("Cannot replace the registers of " + owner, e);
        }
        return wrapper;
    }

    /** Returns what {@code owner} holds of this type. */
    public static <T> T part(Object owner, Class<T> type) {
        try {
            return type.cast(field(owner, type).get(owner));
        } catch (IllegalAccessException e) {
            throw new LinkageError("Cannot read " + owner, e);
        }
    }

    private static Field field(Object owner, Class<?> type) {
        Field field = Arrays.stream(owner.getClass().getDeclaredFields())
                .filter(candidate -> type.isAssignableFrom(candidate.getType()))
                .findFirst()
                .orElseThrow();
        field.setAccessible(true);
        return field;
    }
}
