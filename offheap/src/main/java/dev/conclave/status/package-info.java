/** The read-only view of a domain, for members and onlookers alike. */
@NullMarked
package dev.conclave.status;

import org.jspecify.annotations.NullMarked;
