package dev.conclave.contract;

import dev.conclave.Backend;
import org.junit.jupiter.api.Tag;

/** The build runs its tag in a JVM of its own, which has the flags that Chronicle needs. */
@Tag("chronicle")
class ChronicleContractTest extends EngineContract {
    ChronicleContractTest() {
        super(new HostFixture(Backend.CHRONICLE));
    }
}
