/** The way to the ensemble: its address, the client, and requests as futures. */
@NullMarked
package dev.conclave.zookeeper.connection;

import org.jspecify.annotations.NullMarked;
