package dev.conclave;

import java.time.Instant;

/**
 * Describes one open {@link Conclave}.
 *
 * @param slot its place in the domain, from zero, which a later member may reuse
 * @param pid its process id, as that process sees it; in a container this may differ from the host's view
 * @param host its host name, as that process sees it, which tells containers apart
 * @param backend the back end that it uses, never {@link Backend#AUTO}
 * @param since when it joined
 */
public record Member(int slot, long pid, String host, Backend backend, Instant since) {}
