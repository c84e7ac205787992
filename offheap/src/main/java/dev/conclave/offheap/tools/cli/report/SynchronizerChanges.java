package dev.conclave.offheap.tools.cli.report;

import dev.conclave.Member;
import dev.conclave.SynchronizerStatus;
import dev.conclave.SynchronizerStatus.HeldPermit;
import dev.conclave.SynchronizerStatus.OnceState;
import dev.conclave.SynchronizerStatus.ReadWriteLockState;
import dev.conclave.SynchronizerStatus.SemaphoreState;
import dev.conclave.core.argument.Quoting;
import dev.conclave.offheap.tools.cli.console.Members;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.BiConsumer;

/** Words the {@linkplain Change changes} of read-write locks, semaphores and run-once objects. */
final class SynchronizerChanges {
    private record Ending(String kind, String message) {}

    private SynchronizerChanges() {}

    static void noteFacts(SynchronizerStatus status, BiConsumer<String, String> note) {
        for (ReadWriteLockState lock : status.readWriteLocks()) {
            lock.writer()
                    .ifPresent(
                            writer -> note.accept("writing", Members.describe(writer) + " writes under " + name(lock)));
            lock.waitingWriter()
                    .ifPresent(writer ->
                            note.accept("waiting", Members.describe(writer) + " waits to write under " + name(lock)));
            for (Member reader : lock.readers()) {
                note.accept("reading", Members.describe(reader) + " reads under " + name(lock));
            }
            if (lock.writerDied()) {
                note.accept("abandoned", name(lock) + " lost its writer");
            }
        }
        for (SemaphoreState semaphore : status.semaphores()) {
            for (HeldPermit permit : semaphore.held()) {
                String name = name(semaphore, permit);
                String token = " with token " + permit.token();
                permit.holder()
                        .ifPresentOrElse(
                                holder -> note.accept(
                                        "granted", name + " is held by " + Members.describe(holder) + token),
                                () -> note.accept("abandoned", name + " lost its holder," + token));
            }
            for (Member waiter : semaphore.waiting()) {
                note.accept("waiting", Members.describe(waiter) + " waits for " + name(semaphore));
            }
        }
        for (OnceState once : status.onces()) {
            String state = once.runner()
                    .map(runner -> " is run by " + Members.describe(runner))
                    .orElse(once.done() ? " is done" : " lost its runner");
            note.accept(TextReport.state(once), name(once) + state);
        }
    }

    static void noteEndings(SynchronizerStatus old, SynchronizerStatus now, BiConsumer<String, String> note) {
        Set<Ending> endings = possibleEndings(old);
        endings.removeAll(possibleEndings(now));
        endings.forEach(ending -> note.accept(ending.kind(), ending.message()));
    }

    /** For each thing that holds, what to say once it no longer does. */
    private static Set<Ending> possibleEndings(SynchronizerStatus status) {
        Set<Ending> endings = new LinkedHashSet<>();
        for (ReadWriteLockState lock : status.readWriteLocks()) {
            if (lock.writer().isPresent() || lock.writerDied()) {
                endings.add(new Ending("released", name(lock) + " has no writer"));
            }
            for (Member reader : lock.readers()) {
                endings.add(new Ending("released", Members.describe(reader) + " no longer reads under " + name(lock)));
            }
        }
        for (SemaphoreState semaphore : status.semaphores()) {
            for (HeldPermit permit : semaphore.held()) {
                endings.add(new Ending("released", name(semaphore, permit) + " is free"));
            }
        }
        for (OnceState once : status.onces()) {
            endings.add(new Ending("reset", name(once) + " is neither running nor done"));
        }
        return endings;
    }

    private static String name(ReadWriteLockState lock) {
        return "read-write lock " + Quoting.quote(lock.name());
    }

    private static String name(SemaphoreState semaphore) {
        return "semaphore " + Quoting.quote(semaphore.name());
    }

    private static String name(SemaphoreState semaphore, HeldPermit permit) {
        return "permit " + permit.index() + " of " + name(semaphore);
    }

    private static String name(OnceState once) {
        return "run-once object " + Quoting.quote(once.name());
    }
}
