package dev.conclave.offheap.primitives.readwrite;

import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.Part;
import dev.conclave.offheap.names.PartName;
import org.jspecify.annotations.Nullable;

/** The names of one read-write lock's entries. */
final class EntryNames {
    private final Name main;

    /** A cache that threads may race on: a name is safely published by its final fields. */
    private final @Nullable Name[] stripes = new Name[ReadWriteProtocol.STRIPES];

    EntryNames(String text) {
        this.main = new Name(new PartName(Part.READ_WRITE_LOCK, 0, text));
    }

    Name main() {
        return main;
    }

    Name stripe(int index) {
        Name stripe = stripes[index];
        if (stripe == null) {
            stripe = new Name(new PartName(Part.READERS, index, main.text()));
            stripes[index] = stripe;
        }
        return stripe;
    }
}
