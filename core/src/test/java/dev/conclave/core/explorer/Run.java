package dev.conclave.core.explorer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One execution of a scenario. A scheduler looks at it while it goes on, and a test after it has ended. */
public final class Run {
    private final Scenario scenario;
    private final long[] memory;
    private final List<Move> schedule = new ArrayList<>();
    private final List<Trace> traces = new ArrayList<>();
    private int lastMoved;
    private int crashed;
    private @Nullable Move next;

    /** What one process has done, and is about to do. */
    private static final class Trace {
        long[] history = new long[16];
        int length;
        int sharedSteps;

        @Nullable
        Step poised;

        @Nullable
        Long result;
    }

    Run(Scenario scenario) {
        this.scenario = scenario;
        this.memory = new long[scenario.registers()];
        scenario.programs().forEach(program -> traces.add(new Trace()));
    }

    public int processes() {
        return traces.size();
    }

    public boolean canMove(int process) {
        Step step = traces.get(process).poised;
        return step != null && step.enabled().test(memory);
    }

    /** The next step of a process that can move. */
    public Step poised(int process) {
        return traces.get(process).poised;
    }

    public int lastMoved() {
        return lastMoved;
    }

    public int crashed() {
        return crashed;
    }

    public long peek(int register) {
        return memory[register];
    }

    /** The steps that a process took on the registers, so without its coin flips. */
    public int steps(int process) {
        return traces.get(process).sharedSteps;
    }

    /** What the processes that finished returned. */
    public List<Long> results() {
        return traces.stream()
                .map(trace -> trace.result)
                .filter(result -> result != null)
                .toList();
    }

    /** Whether no process can move. */
    public boolean isOver() {
        for (int process = 0; process < processes(); process++) {
            if (canMove(process)) {
                return false;
            }
        }
        return true;
    }

    int length() {
        return schedule.size();
    }

    /** Plays moves until the run is over or {@code moves} returns null. */
    Run play(Function<Run, @Nullable Move> moves) {
        try {
            IntStream.range(0, processes()).forEach(process -> resume(process, run -> null));
            next = choose(moves);
            while (next != null) {
                if (next.choice() == Move.CRASH) {
                    crash(next.process());
                } else {
                    resume(next.process(), moves);
                }
                if (next == null) {
                    next = choose(moves);
                }
            }
            if (isOver()) {
                scenario.atEnd().accept(Ending.of(results(), crashed, memory));
            }
            return this;
        } catch (AssertionError | RuntimeException e) {
            throw new Violation(schedule, e);
        }
    }

    private @Nullable Move choose(Function<Run, @Nullable Move> moves) {
        return isOver() ? null : moves.apply(this);
    }

    private void crash(int process) {
        schedule.add(next);
        next = null;
        crashed++;
        traces.get(process).poised = null;
        scenario.onCrash().apply(process, memory);
    }

    /** Runs a process for as long as the moves are its own, so that a burst costs only one replay. */
    private void resume(int process, Function<Run, @Nullable Move> moves) {
        Trace trace = traces.get(process);
        Actor actor = new Actor(process, trace.history, trace.length) {
            @Override
            long take(Step step) {
                trace.poised = step;
                if (next == null) {
                    next = choose(moves);
                }
                if (next == null || next.process() != process || next.choice() == Move.CRASH) {
                    throw new Suspension(step);
                }
                return perform(trace, step);
            }
        };
        try {
            trace.result = scenario.programs().get(process).run(actor);
            trace.poised = null;
        } catch (Suspension suspended) {
            trace.poised = suspended.poised;
        }
    }

    private long perform(Trace trace, Step step) {
        Move move = next;
        next = null;
        schedule.add(move);
        lastMoved = move.process();
        boolean isRoll = step.kind() == Step.Kind.ROLL;
        long result = isRoll ? move.choice() : step.action().applyAsLong(memory);
        trace.sharedSteps += isRoll ? 0 : 1;
        if (trace.length == trace.history.length) {
            trace.history = Arrays.copyOf(trace.history, 2 * trace.length);
        }
        trace.history[trace.length++] = result;
        return result;
    }
}
