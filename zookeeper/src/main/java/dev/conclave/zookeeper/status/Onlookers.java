package dev.conclave.zookeeper.status;

import dev.conclave.support.Onlooker;
import dev.conclave.zookeeper.connection.Address;
import dev.conclave.zookeeper.connection.Client;

/** Serves the commands {@code status} and {@code watch}. Only {@code conclave.jar} lists it as a service. */
public final class Onlookers implements Onlooker.Provider {
    private record Connected(Client client) implements Onlooker {
        @Override
        public String location() {
            return client.location();
        }

        @Override
        public Look look() {
            return StatusReader.read(
                    client, reader -> new Look(reader.status(), reader.synchronizers(), reader.longestWaiters()));
        }
    }

    @Override
    public Onlooker connect(String address, String domain) {
        return new Connected(Client.start(Address.parse(address).requireServers(), domain));
    }
}
