package dev.conclave.offheap.place.host.register;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells the class loaders that last as long as the JVM from those that a redeployment may discard. */
final class ClassLoaders {
    /** Launchers make one of these for the whole program: the agent's, and Spring Boot's from and before 3.2. */
    private static final Set<String> OF_LAUNCHERS = Set.of(
            "dev.conclave.offheap.tools.agent.PayloadLoader",
            "org.springframework.boot.loader.launch.LaunchedClassLoader",
            "org.springframework.boot.loader.LaunchedURLClassLoader");

    private ClassLoaders() {}

    static boolean isPermanent(@Nullable ClassLoader loader) {
        if (loader == null) {
            return true;
        }
        for (ClassLoader own = ClassLoader.getSystemClassLoader(); own != null; own = own.getParent()) {
            if (own.equals(loader)) {
                return true;
            }
        }
        return OF_LAUNCHERS.contains(loader.getClass().getName())
                && isPermanent(loader.getClass().getClassLoader());
    }
}
