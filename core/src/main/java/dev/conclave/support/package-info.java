/** What every engine needs and none should write twice. It is not part of the API. */
@NullMarked
package dev.conclave.support;

import org.jspecify.annotations.NullMarked;
