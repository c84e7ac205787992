package dev.conclave;

import dev.conclave.core.argument.Quoting;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Finds an engine by its address. */
final class Engines {
    static final String HOST = "host";
    static final String MEMORY = "memory";

    /** A service loader mostly goes on after an error, but may also repeat it for ever. */
    private static final int MAX_FAILURES = 16;

    /**
     * Our own engines are first tried by their class's name. That searches no other jar, and works in a shaded jar that
     * has lost its list of services, since shading rewrites such a name along with the class.
     */
    private enum Known {
        HOST("dev.conclave.offheap.engine.HostEngine", "conclave-offheap"),
        MEMORY("dev.conclave.offheap.engine.MemoryEngine", "conclave-offheap"),
        ZOOKEEPER("dev.conclave.zookeeper.ZooKeeperEngine", "conclave-zookeeper");

        final String className;
        final String artifact;

        Known(String className, String artifact) {
            this.className = className;
            this.artifact = artifact;
        }

        static @Nullable Known named(String name) {
            for (Known known : values()) {
                if (known.engineName().equals(name)) {
                    return known;
                }
            }
            return null;
        }

        String engineName() {
            return name().toLowerCase(Locale.ROOT);
        }

        @Nullable
        ConclaveEngine load() {
            try {
                return Class.forName(className)
                        .asSubclass(ConclaveEngine.class)
                        .getConstructor()
                        .newInstance();
            } catch (ClassNotFoundException | IllegalAccessException absentOrInAModule) {
                return null;
            } catch (ReflectiveOperationException e) {
                throw new ConclaveException("The engine \"" + engineName() + "\" cannot start: " + e, e);
            }
        }
    }

    private Engines() {}

    /**
     * Returns the engine that serves this address.
     *
     * @throws IllegalArgumentException if there is none, or the address is malformed
     */
    static ConclaveEngine at(String address) {
        String name = nameIn(address);
        ConclaveEngine engine = find(name);
        if (engine == null) {
            Known known = Known.named(name);
            throw new IllegalArgumentException(
                    known != null
                            ? "The engine \"" + name + "\" needs the dependency dev.conclave:" + known.artifact
                                    + ". Add it."
                            : "There is no engine " + describe(name) + ". " + available());
        }
        try {
            engine.checkAddress(address);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "The address of the engine \"" + name + "\" is malformed. " + e.getMessage() + " " + available(),
                    e);
        }
        return engine;
    }

    /** What is no plain name may be the rest of an address, with a secret in it. */
    private static String describe(String name) {
        return name.matches("[^@=]*") ? Quoting.quote(name) : "at this address, which must begin with an engine's name";
    }

    /** Drops the space around an address, and puts the engine's name in lower case. */
    static String normalize(String address) {
        // Copying and some editors add these two, which nobody can see.
        String stripped = address.replace('\u00a0', ' ').replace('\ufeff', ' ').strip();
        String name = nameIn(stripped);
        return name.toLowerCase(Locale.ROOT) + stripped.substring(name.length());
    }

    /** Messages show no more of an address than this, since the rest may hold a secret. */
    static String nameIn(String address) {
        int colon = address.indexOf(':');
        return colon < 0 ? address : address.substring(0, colon);
    }

    private static @Nullable ConclaveEngine find(String name) {
        Known known = Known.named(name);
        ConclaveEngine own = known == null ? null : known.load();
        return own != null ? own : listed(new TreeSet<>()).get(name);
    }

    private static String available() {
        SortedSet<String> failures = new TreeSet<>();
        SortedSet<String> names = new TreeSet<>(listed(failures).keySet());
        for (Known known : Known.values()) {
            if (known.load() != null) {
                names.add(known.engineName());
            }
        }
        String available = names.isEmpty()
                ? "No engine is available. Add the dependency dev.conclave:" + Known.HOST.artifact + "."
                : "The available engines are " + String.join(", ", names) + ".";
        return failures.isEmpty() ? available : available + " Others could not be loaded: " + failures;
    }

    /**
     * Also asks the context's class loader, since an engine may be deployed with the application. One that cannot be
     * loaded, as when it belongs to another copy of the library, only adds to {@code failures}.
     */
    private static Map<String, ConclaveEngine> listed(Set<String> failures) {
        Map<String, ConclaveEngine> engines = new HashMap<>();
        for (ClassLoader loader : Arrays.asList(
                Engines.class.getClassLoader(), Thread.currentThread().getContextClassLoader())) {
            Iterator<ConclaveEngine> services =
                    ServiceLoader.load(ConclaveEngine.class, loader).iterator();
            for (int failed = 0; failed < MAX_FAILURES; ) {
                try {
                    if (!services.hasNext()) {
                        break;
                    }
                    ConclaveEngine engine = services.next();
                    engines.putIfAbsent(engine.name(), engine);
                } catch (ServiceConfigurationError | LinkageError e) {
                    failures.add(
                            e.getCause() == null
                                    ? String.valueOf(e.getMessage())
                                    : e.getMessage() + " (" + e.getCause() + ")");
                    failed++;
                }
            }
        }
        return engines;
    }
}
