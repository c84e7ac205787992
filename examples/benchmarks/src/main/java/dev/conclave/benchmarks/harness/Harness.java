package dev.conclave.benchmarks.harness;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** The harness, as a forked JVM sees it. */
public final class Harness {
    /** Sets messages apart from what the JVM or a profiler prints. */
    static final String PREFIX = "benchmark:";

    private Harness() {}

    /** Sends a message for {@link Stage#expect}. */
    public static void tell(String topic, Object body) {
        System.out.println(String.join(" ", PREFIX, topic, body.toString()));
    }

    /** Spells numbers for a command or a message. */
    public static String text(LongStream numbers) {
        return numbers.mapToObj(Long::toString).collect(Collectors.joining(" "));
    }

    /** Reads what {@link #text} spelled. */
    public static long[] numbers(String text) {
        return text.isEmpty()
                ? new long[0]
                : Arrays.stream(text.split(" ", -1)).mapToLong(Long::parseLong).toArray();
    }

    /** Passes on each command, in the background. The JVM exits when the harness dismisses it, or dies. */
    public static void obey(Consumer<String> onCommand) {
        new Thread(() -> {
                    try {
                        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))
                                .lines()
                                .forEach(onCommand);
                    } catch (RuntimeException | Error e) {
                        fail(e);
                    }
                    System.exit(0);
                })
                .start();
        Thread.currentThread().setUncaughtExceptionHandler((thread, e) -> fail(e));
    }

    private static void fail(Throwable cause) {
        cause.printStackTrace();
        System.exit(1);
    }
}
