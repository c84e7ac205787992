package dev.conclave;

import java.time.Instant;

/**
 * Who leads an election.
 *
 * @param member the leading member
 * @param term its term, which is greater than every earlier one in this election
 * @param since when it was elected
 */
public record Leader(Member member, long term, Instant since) {}
