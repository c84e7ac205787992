/**
 * Crashes members of the memory engine at random register steps, and compares all that the survivors see with a model.
 * One thread makes every call, so the model is exact. It lets a second member act between two steps of the first.
 */
package dev.conclave.crash;
