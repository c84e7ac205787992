package dev.conclave.contract;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.conclave.Conclave;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;

/** A victim in a JVM of its own. Actions and results travel as lines of Base64. */
public final class ForkedVictim implements Victim {
    private final Child child;

    /** Returns once the member has joined. */
    public ForkedVictim(Sandbox sandbox, List<String> flags, Fixture.Locator locator) {
        child = sandbox.fork(flags, ForkedVictim.class);
        child.ask(encode(locator));
    }

    @Override
    @SuppressWarnings("unchecked") // The child answers with what the action returned.
    public <T> T call(Action<T> action) throws IOException, ClassNotFoundException {
        return (T) decode(child.ask(encode(action)));
    }

    @Override
    public void die() {
        child.kill();
    }

    public static void main(String[] args) throws Exception {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        Conclave member = ((Fixture.Locator) decode(input.readLine())).builder().open();
        System.out.println("joined");
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            System.out.println(encode(((Action<?>) decode(line)).on(member)));
        }
    }

    private static String encode(Object value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream stream = new ObjectOutputStream(bytes)) {
            stream.writeObject(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Base64.getEncoder().encodeToString(bytes.toByteArray());
    }

    private static Object decode(String line) throws IOException, ClassNotFoundException {
        try (ObjectInputStream stream = new ObjectInputStream(
                new ByteArrayInputStream(Base64.getDecoder().decode(line)))) {
            return stream.readObject();
        }
    }
}
