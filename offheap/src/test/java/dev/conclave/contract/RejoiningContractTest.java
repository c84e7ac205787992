package dev.conclave.contract;

import dev.conclave.Backend;

/** A member that rejoins has handles of its own, which must behave as the plain ones do. */
class RejoiningContractTest extends EngineContract {
    RejoiningContractTest() {
        super(new HostFixture(Backend.JDK, true));
    }
}
