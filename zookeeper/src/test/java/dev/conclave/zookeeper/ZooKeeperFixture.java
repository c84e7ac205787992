package dev.conclave.zookeeper;

import static dev.conclave.testing.Sandbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.contract.Fixture;
import dev.conclave.contract.Victim;
import dev.conclave.testing.Sandbox;
import dev.conclave.zookeeper.layout.MemberRecord;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** A domain under a path of its own on the shared server. All its members are neighbours. */
final class ZooKeeperFixture extends Fixture {
    Path directory() {
        return sandbox.directory();
    }

    String path() {
        return "/" + sandbox.directory().getFileName();
    }

    /** The time-out is so long that only a neighbour's proof can free what a victim held. */
    @Override
    protected Fixture.Locator locator() {
        String address = "zookeeper://" + Servers.shared().getConnectString() + path() + "?session-timeout=60s";
        String directory = sandbox.directory().toString();
        return () -> Conclave.builder(Sandbox.DOMAIN).engine(address).directory(Path.of(directory));
    }

    /** Here a death takes some requests to show. The contract starts from when it has. */
    @Override
    public Victim victim() {
        Set<String> others = sessions();
        Victim process = super.victim();
        Set<String> own = sessions();
        own.removeAll(others);
        assertThat(own).hasSize(1);
        return new Victim() {
            @Override
            public <T> T call(Victim.Action<T> action) throws Exception {
                return process.call(action);
            }

            @Override
            public void die() {
                process.die();
                eventually()
                        .until(() ->
                                own.stream().noneMatch(id -> traces().stream().anyMatch(node -> isOf(id, node))));
            }
        };
    }

    /** A stored object names its creator too, and stays. */
    private static boolean isOf(String session, String node) {
        return node.contains(session) && !node.matches(".*/(leases|flags|decisions)/.*");
    }

    private Set<String> sessions() {
        return Servers.tree(Servers.onlooker(), path() + "/" + Sandbox.DOMAIN + "/members").stream()
                .map(MemberRecord::sessionOf)
                .collect(Collectors.toCollection(HashSet::new));
    }

    @Override
    public List<String> traces() {
        return Servers.tree(Servers.onlooker(), path());
    }

    @Override
    protected boolean hasFixedTables() {
        return false;
    }

    @Override
    public int rounds(int onOneHost) {
        return (int) Math.sqrt(Boolean.getBoolean("conclave.long") ? 100.0 * onOneHost : onOneHost);
    }
}
