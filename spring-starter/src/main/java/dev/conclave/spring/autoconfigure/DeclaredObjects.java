package dev.conclave.spring.autoconfigure;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.Election;
import dev.conclave.FencedLock;
import dev.conclave.FencedReadWriteLock;
import dev.conclave.FencedSemaphore;
import dev.conclave.Once;
import dev.conclave.TestAndSet;
import dev.conclave.spring.leadership.Candidacies;
import dev.conclave.spring.settings.Settings;
import org.springframework.core.env.Environment;

/** Makes the objects that the properties list. These are factory methods, since a supplier cannot be made ahead of time. */
final class DeclaredObjects {
    static final String LOCKS = "conclave.locks";
    static final String ELECTIONS = "conclave.elections";
    static final String TEST_AND_SETS = "conclave.test-and-sets";
    static final String READ_WRITE_LOCKS = "conclave.read-write-locks";
    static final String ONCES = "conclave.onces";

    private final Conclave conclave;
    private final Candidacies candidacies;
    private final Settings settings;

    DeclaredObjects(Conclave conclave, Candidacies candidacies, Environment environment) {
        this.conclave = conclave;
        this.candidacies = candidacies;
        this.settings = new Settings(environment);
    }

    FencedLock lock(char[] name) {
        return settings.blaming(LOCKS, () -> conclave.lock(new String(name)));
    }

    TestAndSet testAndSet(char[] name) {
        return settings.blaming(TEST_AND_SETS, () -> conclave.testAndSet(new String(name)));
    }

    FencedReadWriteLock readWriteLock(char[] name) {
        return settings.blaming(READ_WRITE_LOCKS, () -> conclave.readWriteLock(new String(name)));
    }

    FencedSemaphore semaphore(char[] name) {
        String text = new String(name);
        int permits = settings.semaphores().getOrDefault(text, 0);
        return settings.blaming(Settings.SEMAPHORES, () -> conclave.semaphore(text, permits));
    }

    Once once(char[] name) {
        return settings.blaming(ONCES, () -> conclave.once(new String(name)));
    }

    Election election(char[] name) {
        return settings.blaming(ELECTIONS, () -> conclave.election(new String(name)));
    }

    Candidacy candidacy(char[] name) {
        return candidacies.in(election(name));
    }
}
