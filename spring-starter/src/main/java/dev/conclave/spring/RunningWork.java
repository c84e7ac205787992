package dev.conclave.spring;

/** Counts the guarded methods that are running, so that a shutdown can wait for them. */
final class RunningWork {
    private enum State {
        OPEN,
        DRAINING,
        DRAINED
    }

    private State state = State.OPEN;
    private int running;

    /** Begins work that needs no leadership. It is always let in, since its lock outlasts the shutdown. */
    synchronized void begin() {
        running++;
    }

    /** Begins a leader's work, unless the leadership is being given up. Work that is running may still nest more. */
    synchronized boolean tryBeginAsLeader(boolean nested) {
        if (state == State.OPEN || (state == State.DRAINING && nested)) {
            running++;
            return true;
        }
        return false;
    }

    synchronized void end() {
        if (--running == 0 && state == State.DRAINING) {
            state = State.DRAINED;
            notifyAll();
        }
    }

    synchronized void startDraining() {
        state = running == 0 ? State.DRAINED : State.DRAINING;
    }

    synchronized void awaitDrained() throws InterruptedException {
        while (state == State.DRAINING) {
            wait();
        }
    }

    synchronized void reopen() {
        state = State.OPEN;
    }
}
