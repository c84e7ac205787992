package dev.conclave.benchmarks.harness;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;

/** A forked JVM, as the harness sees it. {@link Harness} is the other side. */
public final class Fork {
    /** A line from a fork. */
    public record Message(Fork sender, String topic, String body) {}

    private final Process process;
    private final PrintWriter commands;
    private volatile boolean expectedToEnd;

    Fork(List<String> command, Queue<Message> inbox) throws IOException {
        process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        commands = new PrintWriter(process.outputWriter(StandardCharsets.UTF_8), true);
        Thread reader = new Thread(() -> forward(inbox));
        reader.setDaemon(true);
        reader.start();
    }

    private void forward(Queue<Message> inbox) {
        String ending = "";
        try (BufferedReader lines = process.inputReader(StandardCharsets.UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                String[] parts = line.split(" ", 3);
                if (parts[0].equals(Harness.PREFIX)) {
                    inbox.add(new Message(this, parts[1], parts[2]));
                } else {
                    System.err.println(line);
                }
            }
        } catch (IOException e) {
            ending = e.toString();
        }
        if (!expectedToEnd) {
            inbox.add(new Message(this, "ended", ending));
        }
    }

    public void send(String command) {
        commands.println(command);
    }

    /** The processor time of each of its threads so far. */
    public ThreadTimes threadTimes() throws IOException {
        if (!process.isAlive()) {
            throw new IllegalStateException(this + " has ended");
        }
        return new ThreadTimes(process.pid());
    }

    /** Sends SIGKILL, and does not wait. */
    public void kill() {
        expectedToEnd = true;
        process.toHandle().destroyForcibly();
    }

    /** Asks it to exit in order, so that a profiler can write its file. */
    public void dismiss() {
        expectedToEnd = true;
        commands.close();
    }

    /** Waits for the end that {@link #kill} or {@link #dismiss} began, and forces it if need be. */
    public void awaitExit() {
        process.onExit().completeOnTimeout(process, 10, TimeUnit.SECONDS).join();
        process.destroyForcibly().onExit().join();
    }

    @Override
    public String toString() {
        return "process " + process.pid();
    }
}
