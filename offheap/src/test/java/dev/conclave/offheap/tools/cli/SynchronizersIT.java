package dev.conclave.offheap.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.offheap.tools.cli.ConclaveJar.Result;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Read-write locks, semaphores and run-once in {@code run}, {@code status} and {@code watch}. */
class SynchronizersIT {
    private static final int BUSY = 75;
    private static final String TELL = "echo $CONCLAVE_PERMIT$CONCLAVE_PREVIOUS_HOLDER_DIED";

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private final ConclaveJar jar = new ConclaveJar(sandbox);

    /** Starts a command that ends, with the code that it is sent, when it is sent one. */
    private Child holding(String mode, String expected) {
        Child run = jar.start("run", "--lock=job", mode, "-c", TELL + "; read code; exit $code");
        assertThat(run.readLine()).isEqualTo(expected);
        return run;
    }

    private Result attempt(String mode) {
        return jar.finish("run", "--lock=job", mode, "--no-wait", "-c", TELL);
    }

    private static void end(Child run, int code) {
        run.send(Integer.toString(code));
        assertThat(run.awaitExit()).isEqualTo(code);
    }

    private static void awaitLine(Child watch, String text) {
        while (!watch.readLine().contains(text)) {}
    }

    @Test
    void readersShareAndExcludeWritersAndPlainRuns() {
        Conclave member = sandbox.open();
        Child reader = holding("--shared", "false");
        assertThat(attempt("--shared")).isEqualTo(new Result(0, "false\n", ""));
        assertThat(member.readWriteLock("job").writeLock().tryLock()).isFalse();
        assertThat(attempt("--exclusive").err()).contains("write lock \"job\"", "process " + reader.pid());
        assertThat(attempt("--quiet").exitCode()).isEqualTo(BUSY);
        Child watch = jar.start("watch");
        awaitLine(watch, "READ-WRITE LOCK");
        assertThat(watch.readLine()).matches("job +- +- +" + reader.pid() + "@.*");

        Child plain = jar.start("run", "--lock=job", "-c", "echo in; read code; exit $code");
        awaitLine(watch, "lock \"job\" is held by process " + plain.pid());
        end(reader, 0);

        awaitLine(watch, "no longer reads under read-write lock \"job\"");
        assertThat(plain.readLine()).isEqualTo("in");
        assertThat(attempt("--shared").exitCode()).isEqualTo(BUSY);
        end(plain, 0);
    }

    @Test
    void aKilledWritersCommandKeepsReadersOutAndThenTheyAreTold() {
        Child writer = jar.start("run", "--lock=job", "--exclusive", "-c", "echo $$; exec sleep 60");
        ProcessHandle command =
                ProcessHandle.of(Long.parseLong(writer.readLine())).orElseThrow();
        try {
            Child.signal("KILL", writer.pid());
            writer.awaitExit();
            assertThat(attempt("--shared").exitCode()).isEqualTo(BUSY);
        } finally {
            command.destroyForcibly();
        }

        assertThat(jar.finish("run", "--lock=job", "--shared", "-c", TELL).out())
                .isEqualTo("true\n");
        assertThat(jar.finish("status", "--json").out())
                .contains(
                        "[{\"name\":\"job\",\"writer\":null,\"waitingWriter\":null,\"readers\":[],\"writerDied\":true}]");
    }

    @Test
    void eachCommandGetsAnIndexOfItsOwn() {
        Child first = holding("--permits=2", "0false");
        Child second = holding("--permits=2", "1false");
        assertThat(attempt("--permits=2").err()).contains("all 2 permits are out");
        assertThat(attempt("--permits=3").exitCode()).isEqualTo(69);
        Child watch = jar.start("watch", "--json");
        assertThat(watch.readLine())
                .contains("\"semaphores\":[{\"name\":\"job\",\"permits\":2,\"held\":[{\"index\":0,");
        Child impatient = jar.start("run", "--lock=job", "--permits=2", "true");
        awaitLine(watch, "waits for semaphore");
        Child.signal("TERM", impatient.pid());
        assertThat(impatient.awaitExit()).isEqualTo(143);

        end(first, 0);

        awaitLine(watch, "\"kind\":\"released\",\"message\":\"permit 0 of semaphore");
        assertThat(attempt("--permits=2").out()).isEqualTo("0false\n");
        end(second, 0);
    }

    @Test
    void aCommandRunsUntilOneHasSucceeded() {
        Child failing = holding("--once", "false");
        Result busy = attempt("--once");
        assertThat(busy.exitCode()).isEqualTo(BUSY);
        assertThat(busy.err()).contains("process " + failing.pid(), "runs it");
        Child impatient = jar.start("run", "--lock=job", "--once", "true");
        Sandbox.eventually().until(() -> sandbox.builder().inspect().members().size() == 2);
        Child.signal("TERM", impatient.pid());
        assertThat(impatient.awaitExit()).isEqualTo(143);
        end(failing, 3);

        end(holding("--once", "false"), 0);

        Result late = attempt("--once");
        assertThat(late.exitCode()).isZero();
        assertThat(late.out()).isEmpty();
        assertThat(jar.finish("status").out()).containsPattern("job +done +-");
    }
}
