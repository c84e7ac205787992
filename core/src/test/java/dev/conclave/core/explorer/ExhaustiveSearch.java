package dev.conclave.core.explorer;

import dev.conclave.core.explorer.Explorer.Coverage;
import dev.conclave.core.explorer.LocalStates.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Visits every reachable state of a scenario, breadth first, so that a failing schedule is a shortest one. */
final class ExhaustiveSearch {
    private static final long CRASHED = -1;

    /** Fails a scenario that is too large with a message, before it runs out of memory. */
    private static final int MAX_STATES = Explorer.LONG ? 30_000_000 : 4_000_000;

    private final Scenario scenario;
    private final int stepBound;
    private final int processes;
    private final List<LocalStates> locals;
    private final VectorTable memories;

    /** Each global state is a local state per process, then the number of its memory. */
    private final VectorTable states;

    private int[] parents = new int[1 << 10];
    private int[] movers = new int[parents.length];
    private int[] choices = new int[parents.length];
    private int endings;
    private int cutOff;

    ExhaustiveSearch(Scenario scenario, int stepBound) {
        this.scenario = scenario;
        this.stepBound = stepBound;
        this.processes = scenario.programs().size();
        this.locals = IntStream.range(0, processes)
                .mapToObj(
                        process -> new LocalStates(process, scenario.programs().get(process)))
                .toList();
        this.memories = new VectorTable(scenario.registers());
        this.states = new VectorTable(processes + 1);
    }

    Coverage run() {
        long[] initial = new long[processes + 1];
        Arrays.setAll(
                initial,
                i -> i < processes ? locals.get(i).initial().id : memories.intern(new long[scenario.registers()]));
        states.intern(initial);
        for (int id = 0; id < states.size(); id++) {
            if (states.size() > MAX_STATES) {
                throw new IllegalStateException(
                        "More than " + MAX_STATES + " states: shrink or summarize the scenario");
            }
            expand(id);
        }
        return new Coverage(states.size(), endings, cutOff);
    }

    private void expand(int id) {
        long[] state = states.get(id);
        long[] memory = memories.get((int) state[processes]);
        List<Long> results = new ArrayList<>();
        int crashed = 0;
        for (int process = 0; process < processes; process++) {
            crashed += state[process] == CRASHED ? 1 : 0;
        }
        boolean over = true;
        for (int process = 0; process < processes; process++) {
            if (state[process] == CRASHED) {
                continue;
            }
            State local = locals.get(process).get((int) state[process]);
            if (local.poised == null) {
                results.add(local.result);
            } else if (local.poised.enabled().test(memory)) {
                over = false;
                branch(id, state, memory, process, local, crashed < scenario.crashes());
            }
        }
        if (over) {
            endings++;
            try {
                scenario.atEnd().accept(Ending.of(results, crashed, memory));
            } catch (AssertionError | RuntimeException e) {
                throw new Violation(scheduleTo(id), e);
            }
        }
    }

    private void branch(int id, long[] state, long[] memory, int process, State local, boolean mayCrash) {
        if (mayCrash) {
            follow(id, state, memory, local, Move.crash(process));
        }
        if (local.depth() >= stepBound || local.poised.kind() == Step.Kind.CUT_OFF) {
            cutOff++;
        } else if (local.poised.kind() == Step.Kind.ROLL) {
            for (int outcome = 0; outcome < local.poised.index(); outcome++) {
                follow(id, state, memory, local, Move.roll(process, outcome));
            }
        } else {
            follow(id, state, memory, local, Move.step(process));
        }
    }

    private void follow(int id, long[] state, long[] memory, State local, Move move) {
        int process = move.process();
        boolean reads = move.choice() >= 0 || (move.choice() == Move.STEP && local.poised.kind() == Step.Kind.READ);
        long[] changed = reads ? memory : memory.clone();
        long[] successor = state.clone();
        try {
            if (move.choice() == Move.CRASH) {
                scenario.onCrash().apply(process, changed);
                successor[process] = CRASHED;
            } else {
                long result = move.choice() >= 0
                        ? move.choice()
                        : local.poised.action().applyAsLong(changed);
                successor[process] = locals.get(process).after(local, result).id;
            }
        } catch (AssertionError | RuntimeException e) {
            List<Move> schedule = scheduleTo(id);
            schedule.add(move);
            throw new Violation(schedule, e);
        }
        if (!reads) {
            successor[processes] = memories.intern(changed);
        }
        int fresh = states.size();
        if (states.intern(successor) == fresh) {
            noteArrival(fresh, id, move);
        }
    }

    private void noteArrival(int id, int parent, Move move) {
        if (id == parents.length) {
            parents = Arrays.copyOf(parents, 2 * id);
            movers = Arrays.copyOf(movers, 2 * id);
            choices = Arrays.copyOf(choices, 2 * id);
        }
        parents[id] = parent;
        movers[id] = move.process();
        choices[id] = move.choice();
    }

    private List<Move> scheduleTo(int id) {
        List<Move> schedule = new ArrayList<>();
        for (int at = id; at != 0; at = parents[at]) {
            schedule.add(new Move(movers[at], choices[at]));
        }
        Collections.reverse(schedule);
        return schedule;
    }
}
