package dev.conclave.examples;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import java.time.Duration;

/** A lock and an election in the fewest lines. Every JVM on the host that opens the same domain takes part. */
public final class Quickstart {
    private Quickstart() {}

    /** Runs in the domain "orders". */
    public static void main(String[] args) throws InterruptedException {
        try (Conclave conclave = Conclave.open("orders")) {
            run(conclave);
        }
    }

    static void run(Conclave conclave) throws InterruptedException {
        FencedLock lock = conclave.lock("invoice-42");
        lock.lock();
        try {
            if (lock.previousHolderDied()) {
                System.out.println("Repairing what the last holder left half done");
            }
            System.out.println("Writing with token " + lock.fencingToken());
        } finally {
            lock.unlock();
        }

        try (Candidacy me = conclave.election("scheduler").join()) {
            if (me.awaitLeadership(Duration.ofSeconds(30))) {
                System.out.println("Leading in term " + me.term());
            }
        }
    }
}
