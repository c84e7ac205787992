package dev.conclave.contract;

class MemoryContractTest extends EngineContract {
    MemoryContractTest() {
        super(new MemoryFixture());
    }
}
