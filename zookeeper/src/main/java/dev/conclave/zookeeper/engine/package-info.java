/** Assembles a member. */
@NullMarked
package dev.conclave.zookeeper.engine;

import org.jspecify.annotations.NullMarked;
