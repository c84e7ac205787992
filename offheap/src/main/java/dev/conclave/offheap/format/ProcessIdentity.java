package dev.conclave.offheap.format;

/**
 * Names a member's process, for when its socket cannot settle whether it lives.
 *
 * @param startTime in clock ticks since boot, which tells the process from a later one with its PID
 * @param scope where its PID and start time mean something, and who it runs as; zero if unknown
 * @param boot a hash of the kernel's own boot id, or zero if unknown
 */
public record ProcessIdentity(long pid, long startTime, long scope, int boot) {}
