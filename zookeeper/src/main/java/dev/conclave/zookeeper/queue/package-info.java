/** Who holds what: the one protocol behind locks, read-write locks, semaphores, run-once objects and elections. Start at
 * {@link dev.conclave.zookeeper.queue.Bid}, which says why it is safe. */
@NullMarked
package dev.conclave.zookeeper.queue;

import org.jspecify.annotations.NullMarked;
