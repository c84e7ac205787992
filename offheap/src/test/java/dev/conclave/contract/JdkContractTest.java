package dev.conclave.contract;

import dev.conclave.Backend;

class JdkContractTest extends EngineContract {
    JdkContractTest() {
        super(new HostFixture(Backend.JDK));
    }
}
