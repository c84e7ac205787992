package dev.conclave.core.explorer;

import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/**
 * Processes over registers that start at zero, and what must hold of them. A check fails by throwing.
 *
 * @param crashes how many processes may crash in one run, each before any of its steps
 * @param onCrash what the environment does in the same step, such as marking a member dead
 * @param atEnd checked once no process can take a step; a process may also throw at any time
 */
public record Scenario(
        int registers, List<Program> programs, int crashes, CrashEffect onCrash, Consumer<Ending> atEnd) {

    /** The code of one process. */
    @FunctionalInterface
    public interface Program {
        long run(Actor self);
    }

    /** What happens to the registers when a process crashes. */
    @FunctionalInterface
    public interface CrashEffect {
        void apply(int process, long[] memory);
    }

    public static Scenario of(int registers, List<Program> programs) {
        return new Scenario(registers, programs, 0, (process, memory) -> {}, ending -> {});
    }

    /** Runs {@code n} copies of one program, which tell themselves apart by {@link Actor#index}. */
    public static Scenario of(int registers, int n, Program program) {
        return of(registers, Collections.nCopies(n, program));
    }

    public Scenario withCrashes(int count) {
        return withCrashes(count, onCrash);
    }

    public Scenario withCrashes(int count, CrashEffect effect) {
        return new Scenario(registers, programs, count, effect, atEnd);
    }

    public Scenario checking(Consumer<Ending> check) {
        return new Scenario(registers, programs, crashes, onCrash, atEnd.andThen(check));
    }
}
