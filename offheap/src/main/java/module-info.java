/** Locks, leader election and agreement between JVMs on one host. Start at {@link dev.conclave.Conclave}. */
module dev.conclave {
    requires dev.conclave.core;
    requires org.slf4j;
    requires static chronicle.bytes;
    requires static chronicle.core;
    requires static info.picocli;
    requires static java.instrument;
    requires static micrometer.core;
    requires static transitive org.jspecify;

    exports dev.conclave;
    exports dev.conclave.metrics;
}
