package dev.conclave.host;

import dev.conclave.Backend;
import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import java.io.File;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/**
 * Deploys an application in a class loader of its own, prints the back end that it got, and discards it. It then answers
 * each byte of input with whether the loader has been collected.
 */
public final class Redeployer {
    private static final InheritableThreadLocal<Object> CONTEXT = new InheritableThreadLocal<>();

    private Redeployer() {}

    public static void main(String[] arguments) throws Exception {
        WeakReference<ClassLoader> loader = deploy(arguments[0], arguments[1].equals("shared"), arguments[2]);
        while (System.in.read() >= 0) {
            System.gc();
            System.out.println(loader.refersTo(null));
        }
    }

    @SuppressWarnings("unchecked")
    private static WeakReference<ClassLoader> deploy(String directory, boolean sharesLibrary, String backend)
            throws Exception {
        List<URL> classPath = new ArrayList<>();
        for (String element : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            classPath.add(Path.of(element).toUri().toURL());
        }
        ClassLoader parent = sharesLibrary ? new AllButTheApplication() : ClassLoader.getPlatformClassLoader();
        try (URLClassLoader loader = new URLClassLoader(classPath.toArray(URL[]::new), parent)) {
            Thread.currentThread().setContextClassLoader(loader);
            BiFunction<String, String, String> application = (BiFunction<String, String, String>)
                    loader.loadClass(Deployed.class.getName()).getConstructor().newInstance();
            CONTEXT.set(application);
            System.out.println(application.apply(directory, backend));
            return new WeakReference<>(loader);
        } finally {
            CONTEXT.remove();
            Thread.currentThread().setContextClassLoader(ClassLoader.getSystemClassLoader());
        }
    }

    private static final class AllButTheApplication extends ClassLoader {
        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (name.equals(Deployed.class.getName())) {
                throw new ClassNotFoundException(name);
            }
            return super.loadClass(name, resolve);
        }
    }

    /** The application. */
    public static final class Deployed implements BiFunction<String, String, String> {
        @Override
        public String apply(String directory, String backend) {
            try (Conclave conclave = Conclave.builder("test")
                    .directory(Path.of(directory))
                    .names(16)
                    .decisions(0)
                    .backend(Backend.valueOf(backend))
                    .open()) {
                FencedLock lock = conclave.lock("it");
                lock.lock();
                try {
                    return conclave.member().backend().name();
                } finally {
                    lock.unlock();
                }
            }
        }
    }
}
