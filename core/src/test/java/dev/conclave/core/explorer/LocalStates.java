package dev.conclave.core.explorer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The state machine of one process, learnt from its code as the search needs it.
 *
 * <p>A deterministic process's state is the sequence of results that its steps returned. Sequences are merged only
 * where the program says what it remembers, through {@link Actor#summarize} and {@link Actor#loop}.
 */
final class LocalStates {
    /** A state: poised on a step, or finished with a result. */
    static final class State {
        final int id;
        final @Nullable Step poised;
        final long result;
        private final long[] history;
        private final Map<Long, State> successors = new HashMap<>();

        private State(int id, long[] history, @Nullable Step poised, long result) {
            this.id = id;
            this.history = history;
            this.poised = poised;
            this.result = result;
        }

        int depth() {
            return history.length;
        }
    }

    /** A history, named by what was remembered and the results since. */
    private record Memory(int earlier, Object latest) {}

    private record Finished(long result) {}

    private final int process;
    private final Scenario.Program program;
    private final Map<Memory, Integer> memories = new HashMap<>();
    private final Map<Object, State> byMemory = new HashMap<>();
    private final List<State> byId = new ArrayList<>();

    LocalStates(int process, Scenario.Program program) {
        this.process = process;
        this.program = program;
    }

    State initial() {
        return learn(new long[0]);
    }

    State get(int id) {
        return byId.get(id);
    }

    State after(State state, long result) {
        return state.successors.computeIfAbsent(result, unused -> {
            long[] history = Arrays.copyOf(state.history, state.history.length + 1);
            history[state.history.length] = result;
            return learn(history);
        });
    }

    private State learn(long[] history) {
        Recorder recorder = new Recorder(history);
        try {
            long result = program.run(recorder);
            return intern(new Finished(result), history, null, result);
        } catch (Suspension suspended) {
            return intern(recorder.mark(), history, suspended.poised, 0);
        }
    }

    private State intern(Object memory, long[] history, @Nullable Step poised, long result) {
        return byMemory.computeIfAbsent(memory, unused -> {
            State state = new State(byId.size(), history, poised, result);
            byId.add(state);
            return state;
        });
    }

    private int remember(int earlier, Object latest) {
        return memories.computeIfAbsent(new Memory(earlier, latest), unused -> memories.size() + 1);
    }

    private final class Recorder extends Actor {
        private final long[] results;
        private int memory;
        private int absorbed;

        Recorder(long[] results) {
            super(process, results, results.length);
            this.results = results;
        }

        @Override
        long take(Step step) {
            throw new Suspension(step);
        }

        @Override
        Object mark() {
            while (absorbed < position()) {
                memory = remember(memory, results[absorbed++]);
            }
            return memory;
        }

        @Override
        void forgetSince(Object mark, Object state) {
            memory = remember((Integer) mark, state);
            absorbed = position();
        }
    }
}
