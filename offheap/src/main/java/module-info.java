/** The engines {@code host} and {@code memory}, together with the API. Start at {@link dev.conclave.Conclave}. */
module dev.conclave {
    requires transitive dev.conclave.core;
    requires org.slf4j;
    requires static chronicle.bytes;
    requires static chronicle.core;
    requires static info.picocli;
    requires static java.instrument;
    requires static micrometer.core;
    requires static transitive org.jspecify;

    exports dev.conclave.memory;
    exports dev.conclave.metrics;

    provides dev.conclave.ConclaveEngine with
            dev.conclave.offheap.engine.HostEngine,
            dev.conclave.offheap.engine.MemoryEngine;
}
