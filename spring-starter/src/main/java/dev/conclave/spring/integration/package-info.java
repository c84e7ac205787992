/** The adapter for Spring Integration. It is internal. */
@NullMarked
package dev.conclave.spring.integration;

import org.jspecify.annotations.NullMarked;
