package dev.conclave.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Six JVMs that race through the same hundred numbered objects, ten at a time. While they are at it two are killed, and
 * one is frozen until the others have finished its batch.
 */
public final class Crowd {
    public static final int PROCESSES = 6;
    public static final int SURVIVORS = 4;
    public static final int OBJECTS = 100;

    private static final int BATCH = 10;
    private static final String READY = "ready";

    private final List<Child> running = new ArrayList<>();
    private final Map<String, List<String>> answers = new TreeMap<>();

    private Crowd() {}

    /** Returns every answer that any process gave, by key. Each process must call {@link #serve}. */
    public static Map<String, List<String>> race(IntFunction<Child> fork) {
        Crowd crowd = new Crowd();
        IntStream.range(0, PROCESSES).mapToObj(fork).forEach(crowd.running::add);
        crowd.running.forEach(crowd::collect);
        crowd.batches(0, 2);
        crowd.killOneDuring(2);
        crowd.batches(3, 5);
        crowd.killOneDuring(5);

        Child frozen = crowd.startAndSingleOut(6);
        frozen.freeze();
        crowd.running.forEach(crowd::collect);
        frozen.thaw();
        crowd.collect(frozen);
        crowd.running.add(frozen);

        crowd.batches(7, OBJECTS / BATCH);
        crowd.running.forEach(Child::kill);
        return crowd.answers;
    }

    /** The child's side: works on each object that it is told to, and reports through {@link #answer}. */
    public static void serve(IntConsumer work) throws IOException {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        System.out.println(READY);
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            int first = Integer.parseInt(line) * BATCH;
            IntStream.range(first, first + BATCH).forEach(work);
            System.out.println(READY);
        }
    }

    public static void answer(String key, Object answer) {
        // One write, so that a kill cannot leave half a line.
        System.out.print(key + "=" + answer + "\n");
    }

    private void batches(int from, int to) {
        for (int batch = from; batch < to; batch++) {
            start(batch);
            running.forEach(this::collect);
        }
    }

    private void start(int batch) {
        running.forEach(child -> child.send(Integer.toString(batch)));
    }

    /** Returns the first process to be started, as soon as it has given one answer. */
    private Child startAndSingleOut(int batch) {
        start(batch);
        Child child = running.remove(0);
        note(child.readLine());
        return child;
    }

    private void killOneDuring(int batch) {
        Child victim = startAndSingleOut(batch);
        victim.kill();
        for (Optional<String> line = victim.nextLine(); line.isPresent(); line = victim.nextLine()) {
            line.filter(text -> text.contains("=")).ifPresent(this::note);
        }
        running.forEach(this::collect);
    }

    private void collect(Child child) {
        for (String line = child.readLine(); !line.equals(READY); line = child.readLine()) {
            note(line);
        }
    }

    private void note(String line) {
        String[] parts = line.split("=", 2);
        answers.computeIfAbsent(parts[0], key -> new ArrayList<>()).add(parts[1]);
    }
}
