package dev.conclave.zookeeper;

import dev.conclave.contract.EngineContract;

class ZooKeeperContractTest extends EngineContract {
    ZooKeeperContractTest() {
        super(new ZooKeeperFixture());
    }
}
