package dev.conclave.core.explorer;

import java.util.List;

/** A check failed. Pass {@link #schedule} to {@link Explorer#replay} to see it fail again. */
public final class Violation extends AssertionError {
    private static final long serialVersionUID = 1L;

    private final String schedule;

    Violation(List<Move> schedule, Throwable cause) {
        super(cause.getMessage() + "\nReplay with the schedule: " + Move.format(schedule), cause);
        this.schedule = Move.format(schedule);
    }

    public String schedule() {
        return schedule;
    }
}
