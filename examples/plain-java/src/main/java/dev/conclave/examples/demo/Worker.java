package dev.conclave.examples.demo;

import dev.conclave.Backend;
import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.LeadershipListener;
import dev.conclave.examples.demo.Report.Event;
import java.io.IOException;
import java.nio.file.Path;

/** One of the demo's JVMs. It stands for leader, updates the ledger for as long as it runs, and reports both. */
final class Worker implements LeadershipListener {
    /** The order to stop halfway through the next update, with the lock held. */
    static final int STALL = 's';

    /** The order to leave. The end of the input means the same, so a worker never outlives the demo. */
    static final int FINISH = 'f';

    private final String name;
    private final Ledger ledger;
    private volatile boolean stalling;
    private volatile boolean finishing;

    private Worker(String name, Ledger ledger) {
        this.name = name;
        this.ledger = ledger;
    }

    /** Takes the directory, the worker's name and the lock's name. */
    public static void main(String[] args) throws IOException, InterruptedException {
        Path directory = Path.of(args[0]);
        Worker worker = new Worker(args[1], Ledger.in(directory));
        Thread orders = new Thread(worker::takeOrders);
        orders.setDaemon(true);
        orders.start();

        try (Conclave conclave = Conclave.builder("demo")
                .directory(directory)
                .backend(Backend.CHRONICLE)
                .open()) {
            conclave.election("leader").join(worker);
            Event.JOINED.report(conclave.member().pid());
            FencedLock lock = conclave.lock(args[2]);
            while (!worker.finishing) {
                worker.update(lock);
            }
        }
    }

    private void update(FencedLock lock) throws IOException, InterruptedException {
        lock.lock();
        try {
            if (lock.previousHolderDied()) {
                Event.REPAIRED.report(ledger.repair());
            }
            long token = lock.fencingToken();
            ledger.append(Ledger.line(name, token), () -> dawdle(token));
            Event.WROTE.report(token);
        } finally {
            lock.unlock();
        }
    }

    private void dawdle(long token) throws InterruptedException {
        Thread.sleep(1);
        if (stalling) {
            Event.STALLED.report(token);
            while (!finishing) {
                Thread.sleep(10);
            }
        }
    }

    private void takeOrders() {
        try {
            while (System.in.read() == STALL) {
                stalling = true;
            }
        } catch (IOException demoEnded) {
            // The same as the end of the input.
        }
        finishing = true;
    }

    @Override
    public void elected(long term) {
        Event.ELECTED.report(term);
    }

    @Override
    public void revoked(long term) {}
}
