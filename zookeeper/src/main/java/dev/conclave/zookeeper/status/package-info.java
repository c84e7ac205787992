/** Reads what a domain's nodes say, for members and for onlookers. */
@NullMarked
package dev.conclave.zookeeper.status;

import org.jspecify.annotations.NullMarked;
