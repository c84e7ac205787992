package dev.conclave.offheap.tools.agent;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.security.ProtectionDomain;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Loads Conclave and its dependencies from a folder of {@code conclave.jar}. It sees the JDK, and not the application.
 */
final class PayloadLoader extends URLClassLoader {
    private static final String FOLDER = "META-INF/conclave/";
    private static final ProtectionDomain ORIGIN = PayloadLoader.class.getProtectionDomain();

    static {
        registerAsParallelCapable();
    }

    private final ZipFile jar;

    private PayloadLoader(URL folder, ZipFile jar) {
        super("conclave", new URL[] {folder}, getPlatformClassLoader());
        this.jar = jar;
    }

    static ClassLoader open() throws IOException, URISyntaxException {
        URI location = ORIGIN.getCodeSource().getLocation().toURI();
        // A directory whose name ends with "!" must not be taken for the end of the jar's path.
        String folder = "jar:" + location.toString().replace("!", "%21") + "!/" + FOLDER;
        return new PayloadLoader(URI.create(folder).toURL(), new ZipFile(new File(location)));
    }

    /**
     * Reads the open jar, which is quicker than a URL per class, and still works after an upgrade replaced the file.
     */
    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        ZipEntry entry = jar.getEntry(FOLDER + name.replace('.', '/') + ".class");
        if (entry == null) {
            throw new ClassNotFoundException(name);
        }
        try (InputStream in = jar.getInputStream(entry)) {
            byte[] code = in.readAllBytes();
            // Given only a code source, JDK 17 makes a FilePermission, which fails if it cannot spell the working
            // directory.
            return defineClass(name, code, 0, code.length, ORIGIN);
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }
}
