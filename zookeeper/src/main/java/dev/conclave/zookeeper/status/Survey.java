package dev.conclave.zookeeper.status;

import dev.conclave.ConclaveException;
import dev.conclave.Member;
import dev.conclave.zookeeper.connection.Client;
import dev.conclave.zookeeper.connection.Link;
import dev.conclave.zookeeper.connection.Node;
import dev.conclave.zookeeper.layout.DomainNodes;
import dev.conclave.zookeeper.layout.Kind;
import dev.conclave.zookeeper.layout.MemberRecord;
import dev.conclave.zookeeper.layout.Name;
import dev.conclave.zookeeper.layout.Seats;
import dev.conclave.zookeeper.layout.StoredObject;
import dev.conclave.zookeeper.session.Call;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The requests of one reading of a domain. They block nobody, and so are no atomic snapshot. */
final class Survey {
    private final Call call;
    private final Link link;
    private final DomainNodes nodes;
    private final Map<String, Member> members = new HashMap<>();

    /** Throws if there is no such domain. */
    Survey(Client client, Call call, Link link, DomainNodes nodes) {
        this.call = call;
        this.link = link;
        this.nodes = nodes;
        call.await(link.sync());
        Node folder = call.await(link.read(nodes.members()))
                .orElseThrow(() -> new ConclaveException(
                        "Cannot read " + client + ": there is no such domain. Check its name and the address's path."));
        call.await(link.readChildren(nodes.members(), folder.children()))
                .forEach((child, node) -> members.put(
                        MemberRecord.sessionOf(child),
                        MemberRecord.decode(node.data()).member()));
    }

    List<Member> members() {
        return members(members.keySet().stream());
    }

    /** The members that have these sessions, each once and by slot. */
    List<Member> members(Stream<String> sessions) {
        return sessions.distinct()
                .flatMap(session -> member(session).stream())
                .sorted(Comparator.comparingInt(Member::slot))
                .toList();
    }

    Optional<Member> member(String session) {
        return Optional.ofNullable(members.get(session));
    }

    private Map<String, Node> names(Kind kind) {
        return call.await(link.list(nodes.folder(kind)).thenCompose(link::read));
    }

    /** The objects of a kind, in the order of their names. */
    Map<String, StoredObject> objects(Kind kind) {
        Map<String, StoredObject> objects = new TreeMap<>();
        names(kind).forEach((path, node) -> objects.put(Name.textAt(path), StoredObject.of(path, node)));
        return objects;
    }

    /** The queues and seats of a kind, in the order of their names. */
    List<Occupancy> occupancies(Kind kind) {
        Map<String, Node> names = names(kind);
        Map<String, Map<String, Node>> seats = call.await(Seats.read(link, names));
        return names.entrySet().stream()
                .map(name -> new Occupancy(
                        Name.textAt(name.getKey()), name.getValue(), seats.getOrDefault(name.getKey(), Map.of())))
                .sorted(Comparator.comparing(Occupancy::name))
                .toList();
    }
}
