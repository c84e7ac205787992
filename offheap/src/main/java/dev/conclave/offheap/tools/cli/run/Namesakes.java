package dev.conclave.offheap.tools.cli.run;

import dev.conclave.Conclave;
import dev.conclave.DomainStatus.HeldLock;
import dev.conclave.Member;
import dev.conclave.SynchronizerStatus.ReadWriteLockState;
import dev.conclave.offheap.tools.cli.console.ToolMember;
import java.lang.invoke.VarHandle;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * The plain lock and the read-write lock of one name. They are two objects, but whoever knows flock(1) expects {@code
 * --lock a} to exclude {@code --lock a --shared}. So each run takes its own object and then looks at the other. Of two
 * that overlap, at least one sees the other. The plain lock's holder then waits, and the other lets go and starts over.
 */
record Namesakes(ToolMember member, String name) {
    enum Plain {
        FREE,
        ABANDONED,
        /** It is held, or there was no answer. */
        MAY_BE_HELD
    }

    /** The status may cut a synchronizer's name beyond this many bytes, but never within these first characters. */
    private static final int WHOLE_BYTES = 251;

    private static final int KEPT_CHARACTERS = 60;

    Plain plainLock() {
        return member.ask(conclave -> plainLock(conclave)
                        .map(held -> held.holder().isPresent() ? Plain.MAY_BE_HELD : Plain.ABANDONED)
                        .orElse(Plain.FREE))
                .orElse(Plain.MAY_BE_HELD);
    }

    boolean mayHaveReaderOrWriter() {
        return member.ask(conclave -> readerOrWriter(conclave).isPresent()).orElse(true);
    }

    /** The plain lock, if it is held or its holder died. */
    private Optional<HeldLock> plainLock(Conclave conclave) {
        VarHandle.fullFence();
        for (HeldLock held : conclave.status().locks()) {
            if (held.name().equals(name)) {
                return Optional.of(held);
            }
        }
        return Optional.empty();
    }

    /** The read-write lock's writer, or one of its readers. */
    private Optional<Member> readerOrWriter(Conclave conclave) {
        VarHandle.fullFence();
        for (ReadWriteLockState lock : conclave.synchronizers().readWriteLocks()) {
            if (isShownAs(lock.name())) {
                if (lock.writer().isPresent()) {
                    return lock.writer();
                }
                if (!lock.readers().isEmpty()) {
                    return Optional.of(lock.readers().get(0));
                }
            }
        }
        return Optional.empty();
    }

    private boolean isShownAs(String shown) {
        return name.getBytes(StandardCharsets.UTF_8).length <= WHOLE_BYTES
                ? shown.equals(name)
                : shown.regionMatches(0, name, 0, KEPT_CHARACTERS);
    }

    String obstacle() {
        return plainLock(member.conclave())
                .flatMap(HeldLock::holder)
                .filter(holder -> !member.is(holder))
                .or(() -> readerOrWriter(member.conclave()))
                .map(holder -> member.describe(holder) + " holds it")
                .orElse("another member held it");
    }

    /** Sleeps between two looks, or returns false if the deadline has passed. */
    boolean pause(long deadline) throws InterruptedException {
        long remaining = deadline - System.nanoTime();
        TimeUnit.NANOSECONDS.sleep(Math.min(remaining, member.pause().toNanos()));
        return remaining > 0;
    }
}
