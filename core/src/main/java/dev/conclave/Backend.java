package dev.conclave;

/** How a member reads and writes the mapped file. The format is the same, so the members of a domain may differ. */
public enum Backend {
    /**
     * {@link #CHRONICLE} where the JVM grants the access that it needs and Conclave's class loader is known to last as long
     * as the JVM, and {@link #JDK} otherwise.
     */
    AUTO,
    /**
     * Chronicle Bytes. It needs {@code --add-opens=java.base/java.lang.reflect=ALL-UNNAMED} and {@code
     * --add-exports=java.base/sun.nio.ch=ALL-UNNAMED}. It starts a thread that never ends, and so keeps its class loader in memory.
     */
    CHRONICLE,
    /** The JDK's {@link java.lang.invoke.VarHandle}, which needs no flags. */
    JDK
}
