package dev.conclave.offheap.tools.cli.report;

import dev.conclave.ConclaveException;
import dev.conclave.offheap.tools.cli.console.DomainLocation;
import java.io.IOException;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One look at the domains that the user asked for, by name.
 *
 * @param failures why the others could not be read
 * @param isListing whether the user named no domain
 */
record Survey(SortedMap<String, Reading> readings, SortedMap<String, String> failures, boolean isListing) {
    static Survey take(@Nullable String domain, @Nullable String directory) throws IOException {
        Survey survey = new Survey(new TreeMap<>(), new TreeMap<>(), domain == null);
        if (domain != null) {
            survey.add(DomainLocation.of(domain, directory));
        } else {
            DomainLocation.findAll(directory).forEach(survey::add);
        }
        return survey;
    }

    private void add(DomainLocation place) {
        try {
            readings.put(place.domain(), Reading.take(place));
        } catch (ConclaveException e) {
            failures.put(place.domain(), String.valueOf(e.getMessage()));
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
