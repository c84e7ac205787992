package dev.conclave.chaos;

import dev.conclave.format.DomainLayout;
import dev.conclave.format.NameEntry;
import dev.conclave.format.TableLayout;
import java.util.BitSet;

/** A bug that is planted in the workers by making some registers dead: they read as zero, and ignore writes. */
enum Bug {
    NONE,
    /** Nobody sees a pin, so every loser takes the round for abandoned. */
    NO_PINS,
    /** A holder leaves no record, so nobody learns that it died. */
    NO_OWNER,
    /** Reclaiming forgets the name's last token. */
    NO_TOKEN_FLOOR,
    /** Nobody sees that the leader still stands. */
    NO_STANDING;

    BitSet deadRegisters(DomainLayout layout) {
        BitSet dead = new BitSet();
        TableLayout names = layout.names();
        for (int entry = 0; entry < names.entries(); entry++) {
            for (int slot = 0; slot < layout.settings().members(); slot++) {
                int at = names.entry(entry);
                switch (this) {
                    case NONE -> {}
                    case NO_PINS -> dead.set(at + TableLayout.PINS + slot);
                    case NO_OWNER -> dead.set(at + NameEntry.OWNER);
                    case NO_TOKEN_FLOOR -> dead.set(names.tokenFloor());
                    case NO_STANDING -> dead.set(layout.nameEntry().standing(at, slot));
                }
            }
        }
        return dead;
    }
}
