package dev.conclave.examples.demo;

/**
 * One line from a worker to the demo.
 *
 * @param nanos when the demo read it, by {@link System#nanoTime}
 */
record Report(String worker, Event event, long value, long nanos) {
    enum Event {
        /** The value is the worker's process id. */
        JOINED,
        /** The value is the term. */
        ELECTED,
        /** An update is complete. The value is its token. */
        WROTE,
        /** An update is half done. The value is its token. */
        STALLED,
        /** The previous holder died. The value is the number of bytes cut off. */
        REPAIRED;

        void report(long value) {
            System.out.println(name() + ' ' + value);
        }
    }

    static Report parse(String worker, String line) {
        long nanos = System.nanoTime();
        int space = line.indexOf(' ');
        return new Report(
                worker, Event.valueOf(line.substring(0, space)), Long.parseLong(line.substring(space + 1)), nanos);
    }
}
