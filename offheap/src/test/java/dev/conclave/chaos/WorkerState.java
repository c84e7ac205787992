package dev.conclave.chaos;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What one worker says about itself, in shared memory, so that it can be read while the worker is stopped.
 *
 * @param member its current member's id, or zero
 * @param ordered one from the injector's order to rejoin until the worker has done so
 * @param rejoining one while it closes a member or opens the next
 * @param terms how many terms it has served
 * @param listenerCalls how often its listener was called
 * @param troublesDone how many orders of a {@link Trouble} it has carried out
 * @param lockers the threads that take locks
 * @param other the thread that uses leases, consensus and test-and-set
 * @param sharer the thread that uses holds, the read-write lock, the semaphore and run-once
 */
@SuppressWarnings("EnumOrdinal") // Every process runs the same build.
record WorkerState(
        int worker,
        Cell member,
        Cell ordered,
        Cell rejoining,
        Cell terms,
        Cell listenerCalls,
        Cell troublesDone,
        List<Caller> lockers,
        Caller other,
        Caller sharer) {
    private static final int LOCKERS = 2;
    private static final int CELLS = 16;

    /** One thread: the call that it is in, and how many pieces of work it has completed. */
    record Caller(Cell call, Cell completed) {
        void enter(Phase phase) {
            call.set(phase.ordinal() + 1);
        }

        void leave() {
            call.set(0);
        }

        boolean isIn(Phase phase) {
            return call.get() == phase.ordinal() + 1;
        }
    }

    static Cell mapAll(Path directory) throws IOException {
        return Cell.map(directory.resolve("states"), Witness.MAX_WORKERS * CELLS);
    }

    static WorkerState of(Cell all, int worker) {
        Cell first = all.plus(worker * CELLS);
        List<Caller> callers = IntStream.rangeClosed(0, LOCKERS + 1)
                .mapToObj(i -> new Caller(first.plus(6 + 2 * i), first.plus(7 + 2 * i)))
                .toList();
        return new WorkerState(
                worker,
                first,
                first.plus(1),
                first.plus(2),
                first.plus(3),
                first.plus(4),
                first.plus(5),
                callers.subList(0, LOCKERS),
                callers.get(LOCKERS),
                callers.get(LOCKERS + 1));
    }

    /** The counts that go on rising in a healthy worker. */
    Stream<Progress> progress() {
        String who = "worker " + worker;
        return Stream.concat(
                lockers.stream().map(locker -> new Progress("each thread of " + who + " to lock", locker.completed)),
                Stream.of(
                        new Progress(who + " to agree", other.completed),
                        new Progress(who + " to use each synchronizer", sharer.completed),
                        new Progress(who + " to lead", terms),
                        new Progress("the listener of " + who + " to be called", listenerCalls)));
    }
}
