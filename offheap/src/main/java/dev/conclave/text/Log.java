package dev.conclave.text;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Holds the library's one logger in a class of its own, so that SLF4J starts only when there is something to say. */
public final class Log {
    /** The logger named {@code dev.conclave}. */
    public static final Logger LOGGER = LoggerFactory.getLogger("dev.conclave");

    private Log() {}
}
