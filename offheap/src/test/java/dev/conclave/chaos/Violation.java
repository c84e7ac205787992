package dev.conclave.chaos;

/** What fails a run. */
enum Violation {
    TWO_HOLDERS,
    TOKEN_OUT_OF_ORDER,
    DEATH_MISSED,
    DEATH_INVENTED,
    TWO_LEADERS,
    TERM_OUT_OF_ORDER,
    LIVE_LEADER_DEPOSED,
    WORKER_CRASHED,
    HANG;

    AssertionError error(String details) {
        return new AssertionError(this + ": " + details);
    }
}
