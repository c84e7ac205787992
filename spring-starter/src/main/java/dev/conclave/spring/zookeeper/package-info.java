/** All that the starter knows of the ZooKeeper engine and of Curator, which may both be absent. It is internal. */
@NullMarked
package dev.conclave.spring.zookeeper;

import org.jspecify.annotations.NullMarked;
