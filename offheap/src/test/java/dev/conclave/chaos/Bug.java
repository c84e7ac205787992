package dev.conclave.chaos;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.FencedReadWriteLock;
import dev.conclave.FencedSemaphore;
import dev.conclave.Hold;
import dev.conclave.LeadershipListener;
import dev.conclave.Once;
import dev.conclave.Permit;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.format.TableLayout;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.BitSet;
import java.util.UUID;
import java.util.function.UnaryOperator;

/** A bug that is planted in the workers. Most make some registers dead: they read as zero, and ignore writes. */
enum Bug {
    NONE,
    /** Nobody sees a pin, so every loser takes the round for abandoned. */
    NO_PINS,
    /** A holder leaves no record, so nobody learns that it died. */
    NO_OWNER,
    /** Reclaiming forgets the name's last token. */
    NO_TOKEN_FLOOR,
    /** Nobody sees that the leader still stands. */
    NO_STANDING,
    /** Every lease looks expired. */
    NO_LEASE_EXPIRY,
    /** A proposal has a length, but no content. */
    NO_PROPOSED_VALUE,
    /** Each member finds a consensus object of its own under a name. */
    PRIVATE_CONSENSUS,
    /** Each member finds a test-and-set object of its own under a name. */
    PRIVATE_TEST_AND_SET,
    /** A listener does not hear of the end of some terms. */
    LOST_REVOKED,
    /** A hold lets go of its lock before it is handed out. */
    EARLY_RELEASE,
    /** Readers sign in where no writer looks. */
    UNSEEN_READERS,
    /** Each permit claims to have the first index. */
    ONE_INDEX,
    /** A task's success is forgotten. */
    NEVER_DONE;

    BitSet deadRegisters(DomainLayout layout) {
        BitSet dead = new BitSet();
        TableLayout names = layout.names();
        for (int slot = 0; slot < layout.settings().members(); slot++) {
            for (int entry = 0; entry < names.entries(); entry++) {
                int at = names.entry(entry);
                switch (this) {
                    case NO_PINS -> dead.set(at + TableLayout.PINS + slot);
                    case NO_OWNER -> dead.set(at + NameEntry.OWNER);
                    case NO_TOKEN_FLOOR -> dead.set(names.tokenFloor());
                    case NO_STANDING -> dead.set(layout.nameEntry().standing(at, slot));
                    case NO_LEASE_EXPIRY -> dead.set(layout.nameEntry().leaseExpiry(at));
                    default -> {}
                }
            }
            for (int entry = 0;
                    this == NO_PROPOSED_VALUE && entry < layout.decisions().entries();
                    entry++) {
                dead.set(layout.decisionEntry().proposal(layout.decisions().entry(entry), slot) + 1);
            }
        }
        return dead;
    }

    Conclave plantIn(Conclave real) {
        return switch (this) {
            case PRIVATE_CONSENSUS -> withPrivateNames(real, "consensus");
            case PRIVATE_TEST_AND_SET -> withPrivateNames(real, "testAndSet");
            case EARLY_RELEASE ->
                altered(
                        Conclave.class,
                        real,
                        "lock",
                        lock -> altered(FencedLock.class, (FencedLock) lock, "hold", hold -> {
                            ((Hold) hold).close();
                            return hold;
                        }));
            case UNSEEN_READERS ->
                altered(
                        Conclave.class,
                        real,
                        "readWriteLock",
                        lock -> withUnseenReaders((FencedReadWriteLock) lock, real.readWriteLock("elsewhere")));
            case ONE_INDEX ->
                altered(
                        Conclave.class,
                        real,
                        "semaphore",
                        semaphore -> altered(
                                FencedSemaphore.class,
                                (FencedSemaphore) semaphore,
                                "hold",
                                permit -> altered(Permit.class, (Permit) permit, "index", index -> 0)));
            case NEVER_DONE ->
                altered(
                        Conclave.class,
                        real,
                        "once",
                        once -> altered(Once.class, (Once) once, "run", ranHere -> {
                            ((Once) once).reset();
                            return ranHere;
                        }));
            default -> real;
        };
    }

    LeadershipListener plantIn(LeadershipListener real) {
        return this != LOST_REVOKED
                ? real
                : new LeadershipListener() {
                    private int terms;

                    @Override
                    public void elected(long term) {
                        real.elected(term);
                    }

                    @Override
                    public void revoked(long term) {
                        if (++terms % 3 != 0) {
                            real.revoked(term);
                        }
                    }
                };
    }

    private static Conclave withPrivateNames(Conclave real, String kind) {
        String suffix = " " + UUID.randomUUID();
        return proxy(Conclave.class, (proxy, method, arguments) -> {
            // A name with a suffix comes from the status, to be retired.
            if (method.getName().equals(kind) && arguments[0] instanceof String name && !name.contains(" ")) {
                arguments[0] = name + suffix;
            }
            return method.invoke(real, arguments);
        });
    }

    private static FencedReadWriteLock withUnseenReaders(FencedReadWriteLock real, FencedReadWriteLock elsewhere) {
        return proxy(
                FencedReadWriteLock.class,
                (proxy, method, arguments) ->
                        method.invoke(method.getName().equals("writeLock") ? real : elsewhere, arguments));
    }

    /** Changes what the methods of one name return. */
    private static <T> T altered(Class<T> type, T real, String name, UnaryOperator<Object> change) {
        return proxy(type, (proxy, method, arguments) -> {
            Object result = method.invoke(real, arguments);
            return method.getName().equals(name) ? change.apply(result) : result;
        });
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(
                Bug.class.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    try {
                        return handler.invoke(proxy, method, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                }));
    }
}
