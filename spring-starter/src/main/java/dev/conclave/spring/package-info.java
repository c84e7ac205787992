/**
 * Conclave for Spring Boot: beans from {@code conclave.*} properties, and the annotations {@link
 * dev.conclave.spring.LeaderOnly} and {@link dev.conclave.spring.Exclusive}.
 */
@NullMarked
package dev.conclave.spring;

import org.jspecify.annotations.NullMarked;
