package dev.conclave.offheap.tools.cli.report;

import dev.conclave.ConclaveException;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * One look at the domains that the user asked for, by name.
 *
 * @param failures why the others could not be read
 * @param isListing whether the user named no domain
 */
record Survey(SortedMap<String, Reading> readings, SortedMap<String, String> failures, boolean isListing) {
    static Survey empty(boolean isListing) {
        return new Survey(new TreeMap<>(), new TreeMap<>(), isListing);
    }

    void add(String domain, Supplier<Reading> reading) {
        try {
            readings.put(domain, reading.get());
        } catch (ConclaveException e) {
            failures.put(domain, String.valueOf(e.getMessage()));
        }
    }

    /** Throws if the one domain that was named cannot be read. */
    Survey orThrow() {
        if (!isListing && readings.isEmpty()) {
            throw new ConclaveException(String.join(" ", failures.values()));
        }
        return this;
    }

    /** Tells whether this is about one domain, which could be read. */
    boolean isDetailed() {
        return !isListing && !readings.isEmpty();
    }

    Reading only() {
        return readings.values().iterator().next();
    }
}
