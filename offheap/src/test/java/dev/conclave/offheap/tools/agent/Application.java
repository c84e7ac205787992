package dev.conclave.offheap.tools.agent;

import dev.conclave.Conclave;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.slf4j.LoggerFactory;

/** A program under the agent. It prints its term, answers questions, and has a shutdown hook that waits to be told. */
public final class Application {
    private static final BufferedReader INPUT =
            new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));

    private Application() {}

    public static void main(String[] arguments) throws InterruptedException {
        System.out.println(System.getProperty("conclave.term"));
        for (String line = readLine(); line != null && !line.equals("return"); line = readLine()) {
            switch (line) {
                case "hook" -> {
                    Runtime.getRuntime().addShutdownHook(new Thread(Application::linger));
                    System.out.println("hooked");
                    Thread.currentThread().join();
                }
                case "opened" ->
                    System.out.println(Object.class
                                    .getModule()
                                    .isOpen("java.lang.reflect", Application.class.getModule())
                            || Object.class.getModule().isExported("sun.nio.ch", Application.class.getModule()));
                case "logger" ->
                    System.out.println(
                            LoggerFactory.getILoggerFactory().getClass().getSimpleName());
                case "loader" ->
                    System.out.println(
                            Thread.currentThread().getContextClassLoader() == ClassLoader.getSystemClassLoader());
                default -> {
                    try (Conclave own = Conclave.builder(line)
                            .directory(Path.of(arguments[0]))
                            .open()) {
                        System.out.println(own.member().backend() + " sees "
                                + own.status().members().size());
                    }
                }
            }
        }
    }

    private static void linger() {
        System.out.println("shutting down");
        System.out.println(readLine());
        readLine();
    }

    private static String readLine() {
        try {
            return INPUT.readLine();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
