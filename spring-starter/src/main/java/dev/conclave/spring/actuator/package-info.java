/** The health indicator and the endpoint. It is internal. */
@NullMarked
package dev.conclave.spring.actuator;

import org.jspecify.annotations.NullMarked;
