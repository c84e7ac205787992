package dev.conclave.chaos;

import dev.conclave.Conclave;
import dev.conclave.LeadershipListener;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.format.TableLayout;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.BitSet;
import java.util.UUID;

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
    LOST_REVOKED;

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
        return (Conclave) Proxy.newProxyInstance(
                Bug.class.getClassLoader(), new Class<?>[] {Conclave.class}, (proxy, method, arguments) -> {
                    // A name with a suffix comes from the status, to be retired.
                    if (method.getName().equals(kind) && arguments[0] instanceof String name && !name.contains(" ")) {
                        arguments[0] = name + suffix;
                    }
                    try {
                        return method.invoke(real, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }
}
