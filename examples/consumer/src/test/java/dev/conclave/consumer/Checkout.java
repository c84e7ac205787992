package dev.conclave.consumer;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A copy of Conclave's sources, and what a build leaves in it. */
record Checkout(Path root) {
    static final String VERSION = System.getProperty("build.version");

    /** The one that is being built. */
    static final Checkout CURRENT =
            new Checkout(Path.of(System.getProperty("build.root")).normalize());

    enum Artifact {
        CORE("core", "conclave-core"),
        OFFHEAP("offheap", "conclave-offheap"),
        ZOOKEEPER("zookeeper", "conclave-zookeeper"),
        STARTER("spring-starter", "conclave-spring-boot-starter");

        final String folder;
        final String id;

        Artifact(String folder, String id) {
            this.folder = folder;
            this.id = id;
        }
    }

    Path folder(Artifact artifact) {
        return root.resolve(artifact.folder);
    }

    Path jar(Artifact artifact) {
        return jar(artifact, "");
    }

    Path sourcesJar(Artifact artifact) {
        return jar(artifact, "-sources");
    }

    Path javadocJar(Artifact artifact) {
        return jar(artifact, "-javadoc");
    }

    private Path jar(Artifact artifact, String suffix) {
        return folder(artifact).resolve("target/" + artifact.id + "-" + VERSION + suffix + ".jar");
    }

    Path conclaveJar() {
        return conclaveJar(Artifact.OFFHEAP);
    }

    Path conclaveJar(Artifact builtBy) {
        return folder(builtBy).resolve("target/conclave.jar");
    }

    /** The files under a directory whose relative paths match a glob. */
    static List<Path> find(Path directory, String glob) throws IOException {
        var matcher = directory.getFileSystem().getPathMatcher("glob:" + glob);
        try (Stream<Path> paths = Files.walk(directory)) {
            return paths.filter(path -> matcher.matches(directory.relativize(path)))
                    .filter(Files::isRegularFile)
                    .sorted()
                    .toList();
        }
    }
}
