package dev.conclave.chaos;

import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;

/**
 * Judges readers and run-once. Writers and permits are locks to the {@link Witness}. It allocates nothing.
 *
 * <p>A reset takes effect at an unknown moment of its call. So a task notes an <em>epoch</em>, the number of resets
 * begun, only if none is under way, and what it did must be remembered for as long as that number stands.
 */
final class SynchronizerWitness {
    static final int CELLS = 7 + 2 * Witness.MAX_WORKERS;

    private static final long UNSURE = 0;

    private final Verdict verdict;
    private final IntPredicate isKilled;
    private final BooleanSupplier isKillUnderWay;
    private final Cell lastWorker;
    private final Cell resets;
    private final Cell runner;
    private final Cell runnersEpoch;
    private final Cell runnersToken;
    private final Cell doneEpoch;
    private final Cell tasksDone;
    private final Cell reading;
    private final Cell resetting;

    SynchronizerWitness(Cell first, Verdict verdict, IntPredicate isKilled, BooleanSupplier isKillUnderWay) {
        this.verdict = verdict;
        this.isKilled = isKilled;
        this.isKillUnderWay = isKillUnderWay;
        lastWorker = first;
        resets = first.plus(1);
        runner = first.plus(2);
        runnersEpoch = first.plus(3);
        runnersToken = first.plus(4);
        doneEpoch = first.plus(5);
        tasksDone = first.plus(6);
        reading = first.plus(7);
        resetting = reading.plus(Witness.MAX_WORKERS);
    }

    /** Comes before a worker's other calls. */
    void admit(int worker) {
        lastWorker.raise(worker);
    }

    /** The reader signs in before it looks at the writers' seat, and a writer the other way round. */
    void beganReading(int worker, Cell writer, boolean previousWriterDied) {
        reading.set(worker, 1);
        int signed = (int) writer.get();
        verdict.require(signed == 0 || isKilled.test(signed), Violation.READER_BESIDE_WRITER, worker);
        verdict.require(signed == 0 || previousWriterDied, Violation.DEATH_MISSED, worker);
    }

    void endingReading(int worker) {
        reading.set(worker, 0);
    }

    void beganWriting(int worker) {
        verdict.require(!anyLiving(reading), Violation.READER_BESIDE_WRITER, worker);
    }

    /** Returns the task's epoch. */
    long beganTask(int worker, long token, boolean previousRunnerDied) {
        long done = doneEpoch.get();
        long epoch = resets.get() + 1;
        verdict.require(done != epoch, Violation.RAN_AGAIN, worker);
        long previousEpoch = runnersEpoch.swap(UNSURE);
        int previous = (int) runner.swap(worker);
        verdict.require(previous == 0 || isKilled.test(previous), Violation.TWO_RUNNERS, worker);
        verdict.require(runnersToken.swap(token) < token, Violation.TOKEN_OUT_OF_ORDER, worker);
        verdict.require(previous == 0 || previousEpoch != epoch || previousRunnerDied, Violation.DEATH_MISSED, worker);
        // A worker that is declared killed may run on for a moment.
        boolean sure = !anyLiving(resetting) && !isKillUnderWay.getAsBoolean();
        runnersEpoch.set(sure ? epoch : UNSURE);
        return sure ? epoch : UNSURE;
    }

    void endingTask(int worker) {
        verdict.require(runner.compareAndSet(worker, 0), Violation.TWO_RUNNERS, worker);
    }

    /** The call that ran a task of this epoch has returned with success. */
    void done(long epoch) {
        doneEpoch.raise(epoch);
        tasksDone.increment();
    }

    void resetting(int worker) {
        resetting.set(worker, 1);
        resets.increment();
    }

    void endedReset(int worker) {
        resetting.set(worker, 0);
    }

    Cell tasksDone() {
        return tasksDone;
    }

    private boolean anyLiving(Cell flags) {
        for (int worker = (int) lastWorker.get(); worker > 0; worker--) {
            if (flags.get(worker) != 0 && !isKilled.test(worker)) {
                return true;
            }
        }
        return false;
    }
}
