package dev.conclave.contract;

import dev.conclave.Conclave;
import dev.conclave.ConclaveObserver;
import dev.conclave.Synchronizer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Notes what an observer hears of synchronizers. */
final class Heard implements ConclaveObserver {
    private final List<String> events = new CopyOnWriteArrayList<>();

    static List<String> from(Conclave member) {
        Heard heard = new Heard();
        member.addObserver(heard);
        return heard.events;
    }

    @Override
    public void granted(Synchronizer kind, String name, long waitNanos, boolean previousHolderDied) {
        events.add("granted " + kind + " " + name + (previousHolderDied ? " after a death" : ""));
    }

    @Override
    public void givenBack(Synchronizer kind, String name, long heldNanos) {
        events.add("given back " + kind + " " + name);
    }

    @Override
    public void notGranted(Synchronizer kind, String name) {
        events.add("not granted " + kind + " " + name);
    }
}
