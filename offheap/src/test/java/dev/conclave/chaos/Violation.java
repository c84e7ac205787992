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
    CALLS_OUT_OF_ORDER,
    TWO_LEASE_HOLDERS,
    LIVE_LEASE_LOST,
    ENDED_LEASE_EXTENDED,
    TWO_DECISIONS,
    DECISION_INVENTED,
    TWO_WINNERS,
    FLAG_NOT_SET,
    READER_BESIDE_WRITER,
    TWO_RUNNERS,
    RAN_AGAIN,
    WORKER_CRASHED,
    HANG;

    AssertionError error(String details) {
        return new AssertionError(this + ": " + details);
    }
}
