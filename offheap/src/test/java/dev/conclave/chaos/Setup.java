package dev.conclave.chaos;

import java.util.List;

/** How a worker's JVM is started. */
enum Setup {
    PLAIN,
    /** It uses the Chronicle back end, and all others the JDK's. */
    CHRONICLE,
    /** It has PID, network and mount namespaces of its own, and sees a boot id of its own, as under LXC. */
    OWN_NAMESPACES,
    /** Its first {@link OutOfMemoryError} starts a child, without closing any descriptor. */
    FORKS_ON_ERROR;

    /** Chronicle starts slowly, so it is rare. */
    private static final List<Setup> CYCLE =
            List.of(PLAIN, CHRONICLE, OWN_NAMESPACES, PLAIN, FORKS_ON_ERROR, PLAIN, OWN_NAMESPACES, FORKS_ON_ERROR);

    static Setup ofWorker(int number) {
        return CYCLE.get(number % CYCLE.size());
    }
}
