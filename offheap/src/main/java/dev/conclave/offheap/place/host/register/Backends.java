package dev.conclave.offheap.place.host.register;

import dev.conclave.Backend;
import dev.conclave.ConclaveException;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.support.Log;
import java.nio.ByteBuffer;

/** Chooses a back end. It loads no class of Chronicle's unless that can work, since loading it has side effects. */
public final class Backends {
    private Backends() {}

    /** Returns the back end that {@code wanted} stands for in this JVM, or throws if it cannot be had. */
    public static Backend resolve(Backend wanted) {
        // Chronicle's thread and shutdown hook cannot be ended, and would keep a discarded class loader for good.
        if (wanted == Backend.JDK
                || (wanted == Backend.AUTO && !ClassLoaders.isPermanent(Backends.class.getClassLoader()))) {
            return Backend.JDK;
        }
        try {
            if (chronicleHasAccess()) {
                ChronicleStart.ensure();
                return Backend.CHRONICLE;
            }
        } catch (ClassNotFoundException | RuntimeException | LinkageError | AssertionError e) {
            // Chronicle also fails where the JVM denies sun.misc.Unsafe, which no API reveals beforehand.
            if (wanted == Backend.CHRONICLE) {
                throw new ConclaveException("Chronicle Bytes failed to start: " + e + ". " + likelyRemedy(e), e);
            }
            Log.debug("Chronicle Bytes failed to start, so the JDK back end is used", e);
        }
        if (wanted == Backend.CHRONICLE) {
            throw new ConclaveException(chronicleNeeds());
        }
        return Backend.JDK;
    }

    /** Puts registers over a direct buffer, with a back end that {@link #resolve} returned. */
    public static CasRegisters create(Backend backend, ByteBuffer buffer) {
        return backend == Backend.CHRONICLE ? new ChronicleRegisters(buffer) : new JdkRegisters(buffer);
    }

    private static String likelyRemedy(Throwable failure) {
        // Chronicle uses java.lang.management, which JDK 17 cannot start there.
        if (failure instanceof LinkageError && System.getProperty("user.dir").indexOf('\uFFFD') >= 0) {
            return "This JVM cannot spell its working directory in its locale. Start it in another directory or with"
                    + " LC_ALL=C.UTF-8, or choose the back end AUTO or JDK.";
        }
        return chronicleNeeds();
    }

    private static String chronicleNeeds() {
        boolean modular = Backends.class.getModule().isNamed();
        String grantee = modular ? "chronicle.core" : "ALL-UNNAMED";
        return "The Chronicle back end needs chronicle-bytes on the " + (modular ? "module" : "class")
                + " path, a JVM that allows sun.misc.Unsafe, and the flags "
                + (modular ? "--add-modules=chronicle.bytes,jdk.unsupported, " : "")
                + "--add-opens=java.base/java.lang.reflect=" + grantee
                + " and --add-exports=java.base/sun.nio.ch=" + grantee
                + "; with --add-exports=java.base/jdk.internal.ref=" + grantee
                + " it also starts without a warning. Add them, or choose the back end AUTO or JDK.";
    }

    private static boolean chronicleHasAccess() throws ClassNotFoundException {
        ClassLoader loader = Backends.class.getClassLoader();
        Module chronicle = Backends.class.getModule().isNamed()
                ? Class.forName("net.openhft.chronicle.core.Jvm", false, loader).getModule()
                : Backends.class.getModule();
        Module base = Object.class.getModule();
        return base.isOpen("java.lang.reflect", chronicle) && base.isExported("sun.nio.ch", chronicle);
    }
}
