/** Conclave's API, and its algorithms as sequential code over shared registers. */
@SuppressWarnings("module") // dev.conclave is compiled after this module.
module dev.conclave.core {
    requires static transitive org.jspecify;
    requires static org.slf4j;

    exports dev.conclave;
    exports dev.conclave.core.choice;
    exports dev.conclave.core.consensus;
    exports dev.conclave.core.election;
    exports dev.conclave.core.register;

    // The lock is only safe with a roster that never takes a live member for dead, so it is no API.
    exports dev.conclave.core.lock to
            dev.conclave;
    exports dev.conclave.core.argument to
            dev.conclave,
            dev.conclave.spring,
            dev.conclave.zookeeper;
    exports dev.conclave.support to
            dev.conclave,
            dev.conclave.zookeeper;

    uses dev.conclave.ConclaveEngine;
}
