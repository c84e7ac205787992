/** The nodes of a domain: their paths, names and data. Start at {@link dev.conclave.zookeeper.layout.DomainNodes}. */
@NullMarked
package dev.conclave.zookeeper.layout;

import org.jspecify.annotations.NullMarked;
