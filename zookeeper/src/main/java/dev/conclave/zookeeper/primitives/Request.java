package dev.conclave.zookeeper.primitives;

import dev.conclave.Synchronizer;
import dev.conclave.zookeeper.layout.Name;
import dev.conclave.zookeeper.queue.Rule;
import org.jspecify.annotations.Nullable;

/**
 * What a caller asks for.
 *
 * @param kind how observers hear of it, or null for a plain lock
 */
record Request(Name name, Rule rule, @Nullable Synchronizer kind) {}
