package dev.conclave.benchmarks.suites;

import dev.conclave.Conclave;
import dev.conclave.benchmarks.harness.Harness;
import dev.conclave.benchmarks.peers.Venue;

/** A process that times its first {@code open}. It uses no lambda before that, which would warm the JVM for it. */
final class Opener {
    static final String OPENED = "opened";

    private Opener() {}

    public static void main(String[] arguments) {
        Venue venue = Venue.ofThisJvm();
        long start = System.nanoTime();
        Conclave conclave = venue.conclave().open();
        long nanos = System.nanoTime() - start;
        conclave.close();
        Harness.obey(command -> {});
        Harness.tell(OPENED, nanos);
    }
}
