package dev.conclave.crash;

import dev.conclave.Conclave;

/** A member that may be crashed. It exists before it has joined, since it may not survive that. */
final class Mortal {
    final Tripwire tripwire = new Tripwire();

    /** Null until it has joined. */
    Conclave member;

    private final int number;

    Mortal(int number) {
        this.number = number;
    }

    @Override
    public String toString() {
        return "member " + number;
    }
}
