package dev.conclave;

/**
 * The settings that a domain's file records. Each is described at the {@link Conclave.Builder} method of its name.
 *
 * @param members how many members fit
 * @param names how many locks, elections, leases and test-and-set objects can be in use at once
 * @param decisions how many consensus objects fit
 * @param randomizedDecisions how many of those can be randomized
 * @param strategy the algorithm that decides who wins
 * @param chainLength K, the levels ahead of the combined strategy's fallback
 */
public record DomainSettings(
        int members, int names, int decisions, int randomizedDecisions, Strategy strategy, int chainLength) {}
