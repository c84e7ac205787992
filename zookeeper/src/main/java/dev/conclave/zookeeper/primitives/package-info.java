/** The API's objects, built on claims and on stored objects. */
@NullMarked
package dev.conclave.zookeeper.primitives;

import org.jspecify.annotations.NullMarked;
