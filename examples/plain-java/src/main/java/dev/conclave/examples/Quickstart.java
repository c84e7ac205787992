package dev.conclave.examples;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;

public class Quickstart {
    public static void main(String[] args) {
        try (Conclave conclave = Conclave.open(args.length > 0 ? args[0] : "orders")) {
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
        }
    }
}
