package dev.conclave.offheap.names;

/** What a name is the name of. Each kind has names of its own. */
public enum Kind {
    LOCK(1, "lock"),
    ELECTION(2, "election"),
    LEASE(3, "lease"),
    TEST_AND_SET(4, "test-and-set object"),
    DECISION(5, "consensus object");

    /** Its number in the file. */
    final int code;

    final String noun;
    final String nameInMessages;

    Kind(int code, String noun) {
        this.code = code;
        this.noun = noun;
        this.nameInMessages = "The name of this " + noun;
    }
}
