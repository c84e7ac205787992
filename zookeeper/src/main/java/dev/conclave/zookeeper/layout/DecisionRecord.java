package dev.conclave.zookeeper.layout;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.conclave.Consensus;

/**
 * A consensus object. Its payload is three lines: the algorithm, the type, and the value as text.
 *
 * @param value a {@link String} or a {@link Long}
 */
public record DecisionRecord(Consensus.Algorithm algorithm, Object value) {
    public byte[] encode() {
        return (algorithm.name() + "\n" + nameOf(value.getClass()) + "\n" + value).getBytes(UTF_8);
    }

    public static DecisionRecord decode(byte[] payload) {
        String[] lines = new String(payload, UTF_8).split("\n", 3);
        return new DecisionRecord(
                Consensus.Algorithm.valueOf(lines[0]), lines[1].equals("long") ? Long.valueOf(lines[2]) : lines[2]);
    }

    public static String nameOf(Class<?> type) {
        return type == Long.class ? "long" : "String";
    }
}
