/**
 * What the algorithms run on: shared registers and a local coin.
 *
 * <p>An algorithm object holds no shared state. It describes a layout of {@code size()} registers, all zero at first,
 * and each call names the registers and the index {@code at} where one instance begins. So one object serves any number
 * of instances and threads.
 */
@NullMarked
package dev.conclave.core.register;

import org.jspecify.annotations.NullMarked;
