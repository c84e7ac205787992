package dev.conclave.zookeeper.layout;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.conclave.zookeeper.connection.Node;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.Op;
import org.apache.zookeeper.data.Stat;

/**
 * A lease, flag or decision, which outlives sessions. Its data is an id, a line break and the payload.
 *
 * <p>A node that is deleted and created again starts at version 0, so a version cannot tell an object from its
 * successor. Hence each has one child, named by its id, and every write to the object also names that child.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record StoredObject(String path, String id, byte[] payload, Stat stat) {
    public static StoredObject of(String path, Node node) {
        byte[] data = node.data();
        int end = 0;
        while (data[end] != '\n') {
            end++;
        }
        return new StoredObject(
                path, new String(data, 0, end, UTF_8), Arrays.copyOfRange(data, end + 1, data.length), node.stat());
    }

    private static byte[] encode(String id, byte[] payload) {
        byte[] head = (id + "\n").getBytes(UTF_8);
        return ByteBuffer.allocate(head.length + payload.length)
                .put(head)
                .put(payload)
                .array();
    }

    public static List<Op> create(DomainNodes nodes, String path, String id, byte[] payload) {
        return List.of(
                nodes.create(path, encode(id, payload), CreateMode.PERSISTENT),
                nodes.create(path + "/" + id, CreateMode.PERSISTENT));
    }

    /** These fail if the object has changed since it was read. */
    public List<Op> update(byte[] newPayload) {
        return List.of(
                DomainNodes.requireExists(path + "/" + id),
                Op.setData(path, encode(id, newPayload), stat.getVersion()));
    }

    /** These fail if the object has changed since it was read. */
    public List<Op> delete() {
        return List.of(DomainNodes.delete(path + "/" + id), Op.delete(path, stat.getVersion()));
    }
}
