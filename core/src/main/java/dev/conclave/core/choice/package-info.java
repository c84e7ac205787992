/**
 * Agreeing on one of several alternatives that have no common names, after Rabin, "The Choice Coordination Problem"
 * (1980). Start at {@link dev.conclave.core.choice.ChoiceCoordination}.
 */
@NullMarked
package dev.conclave.core.choice;

import org.jspecify.annotations.NullMarked;
