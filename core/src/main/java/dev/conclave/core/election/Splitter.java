package dev.conclave.core.election;

import dev.conclave.core.register.Registers;

/**
 * The splitter of Lamport's fast mutual exclusion (1987), as named by Moir and Anderson (1995). At most one caller
 * wins, not all lose, and not all continue. So a caller that is alone wins.
 */
final class Splitter {
    enum Direction {
        WIN,
        LOSE,
        CONTINUE
    }

    static final int SIZE = 2;

    // Y comes first so that clearing backwards reaches it last: at level 1 it is the door.
    private static final int Y = 0;
    private static final int X = 1;

    private Splitter() {}

    static Direction split(Registers registers, int at, int id) {
        registers.write(at + X, id);
        if (isClosed(registers, at)) {
            return Direction.LOSE;
        }
        registers.write(at + Y, 1);
        return registers.read(at + X) == id ? Direction.WIN : Direction.CONTINUE;
    }

    static boolean isClosed(Registers registers, int at) {
        return registers.read(at + Y) != 0;
    }
}
