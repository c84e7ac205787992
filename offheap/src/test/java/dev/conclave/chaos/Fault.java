package dev.conclave.chaos;

/** What is done to a worker. Both begin with SIGSTOP, which lets the injector see exactly where the fault lands. */
enum Fault {
    /** SIGCONT follows, after the others have run for a while. */
    FREEZE,
    /** SIGKILL follows, and a new JVM takes the victim's place. */
    KILL
}
