/** The engine {@code zookeeper}, for members on several hosts. Only this package is API. Below it, each package uses only
 * those after it: {@code engine}, {@code primitives}, {@code status}, {@code neighbours}, {@code queue}, {@code session},
 * {@code layout}, {@code connection}. */
@NullMarked
package dev.conclave.zookeeper;

import org.jspecify.annotations.NullMarked;
