package dev.conclave.offheap.tools.cli.console;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** Catches signals through {@code sun.misc.Signal}, by reflection, since javac's warning about it cannot be suppressed. */
public final class SignalHandlers {
    private SignalHandlers() {}

    /** Has {@code handler} called with the signal's name and number, on a thread of its own. */
    public static void install(List<String> names, ObjIntConsumer<String> handler) throws ReflectiveOperationException {
        Class<?> signalType = Class.forName("sun.misc.Signal");
        Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
        MethodHandle accept = MethodHandles.publicLookup()
                .findVirtual(ObjIntConsumer.class, "accept", MethodType.methodType(void.class, Object.class, int.class))
                .bindTo(handler);
        for (String name : names) {
            Object signal = signalType.getConstructor(String.class).newInstance(name);
            Object number = signalType.getMethod("getNumber").invoke(signal);
            MethodHandle call =
                    MethodHandles.dropArguments(MethodHandles.insertArguments(accept, 0, name, number), 0, signalType);
            signalType
                    .getMethod("handle", signalType, handlerType)
                    .invoke(null, signal, MethodHandleProxies.asInterfaceInstance(handlerType, call));
        }
    }
}
