/** The demo: JVMs share a file and elect a leader, and carry on when the holder and the leader are killed. */
@NullMarked
package dev.conclave.examples.demo;

import org.jspecify.annotations.NullMarked;
