package dev.conclave.metrics;

import dev.conclave.DomainStatus;
import dev.conclave.SynchronizerStatus;

/** Counts the names that a domain keeps only because a member died. */
final class Abandoned {
    private Abandoned() {}

    static long count(DomainStatus domain, SynchronizerStatus synchronizers) {
        long locks =
                domain.locks().stream().filter(lock -> lock.holder().isEmpty()).count();
        long writers = synchronizers.readWriteLocks().stream()
                .filter(SynchronizerStatus.ReadWriteLockState::writerDied)
                .count();
        long permits = synchronizers.semaphores().stream()
                .flatMap(semaphore -> semaphore.held().stream())
                .filter(permit -> permit.holder().isEmpty())
                .count();
        long runners = synchronizers.onces().stream()
                .filter(once -> !once.done() && once.runner().isEmpty())
                .count();
        return locks + writers + permits + runners;
    }
}
