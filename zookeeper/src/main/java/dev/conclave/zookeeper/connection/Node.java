package dev.conclave.zookeeper.connection;

import java.util.List;
import org.apache.zookeeper.data.Stat;

/** A node as it was read. Its data and version are no newer than its list of children. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record Node(byte[] data, Stat stat, List<String> children) {}
