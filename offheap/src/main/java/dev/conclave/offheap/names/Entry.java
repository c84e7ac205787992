package dev.conclave.offheap.names;

/**
 * One name's stay in an entry. The entry may pass to another name at any time, unless it is pinned.
 *
 * @param index the entry's number in its table
 * @param at its first register
 * @param generation how many names it has been given so far
 */
public record Entry(int index, int at, long generation) {}
