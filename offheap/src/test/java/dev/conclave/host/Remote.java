package dev.conclave.host;

import static dev.conclave.testing.Sandbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.testing.Child;
import java.util.concurrent.Callable;

/** The test's end of a {@link Puppet}, which may run under a wrapper such as {@code unshare}. */
record Remote(Child child) {
    /** Runs a command that must succeed, and returns its result. */
    String run(String command) {
        child.send(command);
        return result();
    }

    String result() {
        String answer = child.readLine();
        assertThat(answer)
                .as("The answer of a process that said: %s", child.errors())
                .doesNotStartWith("!");
        return answer;
    }

    /** Runs a command that must throw, and returns the exception as text. */
    String refusal(String command) {
        String answer = child.ask(command);
        assertThat(answer).as(command).startsWith("!");
        return answer;
    }

    long number(String command) {
        return Long.parseLong(run(command));
    }

    /** Joins, or creates a small domain, then takes the lock and returns its token. */
    long hold() {
        run("open " + Host.SMALL);
        return number("lock");
    }

    /** The JVM itself, once it has answered. */
    ProcessHandle jvm() {
        return child.process()
                .children()
                .filter(process -> process.info().command().orElse("").endsWith("/java"))
                .findAny()
                .orElse(child.process().toHandle());
    }

    void freeze() {
        long pid = jvm().pid();
        Child.signal("STOP", pid);
        eventually().until(() -> Child.isStopped(pid));
    }

    /** Freezes it again and again, until it is caught in a state. */
    void freezeWhen(Callable<Boolean> state) {
        eventually().until(() -> {
            freeze();
            boolean caught = state.call();
            if (!caught) {
                thaw();
            }
            return caught;
        });
    }

    void thaw() {
        Child.signal("CONT", jvm().pid());
    }

    void kill() {
        jvm().destroyForcibly();
        child.awaitExit();
    }
}
