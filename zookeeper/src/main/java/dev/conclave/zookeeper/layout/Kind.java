package dev.conclave.zookeeper.layout;

/** What a name is the name of. Each kind has a folder, and so names, of its own. */
public enum Kind {
    LOCK("locks", "lock"),
    READ_WRITE_LOCK("read-write-locks", "read-write lock"),
    SEMAPHORE("semaphores", "semaphore"),
    ONCE("onces", "run-once object"),
    ELECTION("elections", "election"),
    LEASE("leases", "lease"),
    TEST_AND_SET("flags", "test-and-set object"),
    DECISION("decisions", "consensus object");

    final String folder;
    private final String noun;

    Kind(String folder, String noun) {
        this.folder = folder;
        this.noun = noun;
    }

    public String noun() {
        return noun;
    }

    /** Tells whether objects of this kind have queues and seats, and so hold nodes that belong to a session. */
    public boolean hasSeats() {
        return compareTo(ELECTION) <= 0;
    }
}
