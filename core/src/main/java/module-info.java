/** Election, lock and consensus algorithms as sequential code over shared registers. */
module dev.conclave.core {
    requires static transitive org.jspecify;

    exports dev.conclave.core.choice;
    exports dev.conclave.core.consensus;
    exports dev.conclave.core.election;
    exports dev.conclave.core.lock;
    exports dev.conclave.core.register;
}
