package dev.conclave.benchmarks.peers;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The installed {@code redis-server}, on loopback and without persistence. */
final class RedisServer {
    private static final String PROGRAM = "redis-server";

    private RedisServer() {}

    static boolean isInstalled() {
        return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .anyMatch(directory -> Files.isExecutable(Path.of(directory, PROGRAM)));
    }

    static Closeable start(Venue venue) throws IOException, InterruptedException {
        Path log = venue.directory().resolve("redis.log");
        Path configuration = Files.write(
                venue.directory().resolve("redis.conf"),
                List.of("bind " + Venue.LOOPBACK, "port " + venue.port(), "save \"\"", "appendonly no"));
        Process server = new ProcessBuilder(PROGRAM, configuration.toString())
                .directory(venue.directory().toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        // Its own log, unlike an open port, proves that the listener is this server.
        while (!Files.readString(log).contains("Ready to accept connections")) {
            if (server.waitFor(10, TimeUnit.MILLISECONDS)) {
                throw new IOException(PROGRAM + " did not start:\n" + Files.readString(log));
            }
        }
        return () -> server.destroyForcibly().onExit().join();
    }
}
