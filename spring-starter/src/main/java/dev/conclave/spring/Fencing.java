package dev.conclave.spring;

import dev.conclave.FencedLock;
import dev.conclave.LockLostException;
import dev.conclave.spring.fencing.Held;
import dev.conclave.spring.fencing.Token;

/**
 * Tells an {@link Exclusive} or {@link LeaderOnly} method, and the code that it calls on its thread, what it holds. A
 * unit test supplies the answers with {@link FencingStub}. A method that returns a stage or a publisher should ask
 * before it returns, since its later steps may run on other threads.
 */
public final class Fencing {
    private Fencing() {}

    /**
     * Returns the {@linkplain FencedLock#fencingToken fencing token} of the innermost {@link Exclusive} method's lock.
     *
     * @throws IllegalStateException if this thread is in no such method
     * @throws LockLostException if the lock was lost, which happens only across hosts
     */
    public static long token() {
        return lock().token().read();
    }

    /**
     * Tells whether the previous holder of the innermost {@link Exclusive} method's lock died without unlocking.
     *
     * @throws IllegalStateException if this thread is in no such method
     */
    public static boolean previousHolderDied() {
        return lock().previousHolderDied();
    }

    /**
     * Returns the index of the innermost {@link Exclusive} method's permit: a number below its {@link
     * Exclusive#permits} that no other running call has.
     *
     * @throws IllegalStateException if this thread is in no such method
     */
    public static int permit() {
        return lock().permit();
    }

    /**
     * Returns the term in which the innermost {@link LeaderOnly} method began. It serves as a fencing token.
     *
     * @throws IllegalStateException if this thread is in no such method
     * @throws LockLostException if the term was lost to a time-out, which happens only across hosts
     */
    public static long term() {
        Token term = Held.current().term();
        if (term == null) {
            throw notInside("@LeaderOnly");
        }
        return term.read();
    }

    private static Held.Lock lock() {
        Held.Lock lock = Held.current().lock();
        if (lock == null) {
            throw notInside("@Exclusive");
        }
        return lock;
    }

    private static IllegalStateException notInside(String annotation) {
        return new IllegalStateException("This thread is in no " + annotation + " method. The annotation acts on calls"
                + " from other beans, not from the same object. In a test without the starter, use FencingStub.");
    }
}
