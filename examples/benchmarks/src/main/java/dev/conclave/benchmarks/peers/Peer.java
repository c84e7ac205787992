package dev.conclave.benchmarks.peers;

/** Something that is measured. */
public enum Peer {
    JDK("Conclave, JDK"),
    CHRONICLE("Conclave, Chronicle"),
    REENTRANT_LOCK("ReentrantLock"),
    CAS("Mapped CAS lock"),
    FILE_LOCK("FileLock"),
    REDIS("Redis"),
    ZOOKEEPER("Curator"),
    ZOOKEEPER_ENGINE("Conclave, ZooKeeper");

    private final String label;

    Peer(String label) {
        this.label = label;
    }

    public String label() {
        return label;
    }

    /** Whether it is Conclave's engine for one host. */
    public boolean isConclave() {
        return this == JDK || this == CHRONICLE;
    }

    /** Whether it is Conclave, or the peer that a service on one host would otherwise use. */
    public boolean isConclaveOrFileLock() {
        return isConclave() || this == FILE_LOCK;
    }

    public boolean hasServer() {
        return this == REDIS || usesZooKeeper();
    }

    public boolean usesZooKeeper() {
        return this == ZOOKEEPER || this == ZOOKEEPER_ENGINE;
    }

    public boolean spansProcesses() {
        return this != REENTRANT_LOCK;
    }

    /** Whether anybody gets the lock after its holder was killed. */
    public boolean survivesItsHolder() {
        return spansProcesses() && this != CAS;
    }

    /** Whether it has a leader election apart from its lock. */
    public boolean elects() {
        return isConclave() || usesZooKeeper();
    }

    public boolean isInstalled() {
        return this != REDIS || RedisServer.isInstalled();
    }
}
