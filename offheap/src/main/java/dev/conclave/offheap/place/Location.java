package dev.conclave.offheap.place;

import dev.conclave.DomainSettings;
import java.io.IOException;

/** Where a domain is looked for, whichever registers are there by now. One thread at a time may use it. */
public interface Location {
    /** Opens the place for a joiner. The caller must close its presence and its links. */
    Place open() throws IOException;

    /**
     * Keeps joiners out, at least until the place is closed, and opens it all the same. Its entrance does not
     * look for users of other registers, so its member must grant nothing.
     *
     * @param ifMissing the settings of the registers, should there be none
     */
    Place openAheadOfJoiners(DomainSettings ifMissing) throws IOException;

    /** Keeps out every joiner, of any release and in any namespace. Call it regularly. */
    void keepJoinersOut() throws IOException;

    void letJoinersIn() throws IOException;
}
