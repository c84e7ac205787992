package dev.conclave.agreement;

import dev.conclave.ConclaveException;
import dev.conclave.Consensus;
import dev.conclave.directory.Entry;
import dev.conclave.directory.Kind;
import dev.conclave.directory.Name;
import dev.conclave.format.DecisionEntry;
import dev.conclave.lock.ThreadCoin;
import dev.conclave.membership.Membership;
import dev.conclave.text.Utf8;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;

/** A handle on a consensus object. */
public final class NamedConsensus implements Consensus {
    private record Reading(Variant variant, Optional<Object> decision) {}

    private final Name name;
    private final Algorithm algorithm;
    private final Membership membership;
    private final DecisionsTable decisions;
    private final Binding<DecisionsTable.Keep> binding;

    public NamedConsensus(String name, Algorithm algorithm, Membership membership, DecisionsTable decisions) {
        this.name = new Name(Kind.DECISION, name);
        this.algorithm = Objects.requireNonNull(algorithm, "algorithm");
        this.membership = membership;
        this.decisions = decisions;
        this.binding = decisions.bind(this.name);
    }

    @Override
    public String name() {
        return name.text();
    }

    @Override
    public String propose(String value) {
        return (String) propose(
                new Variant(algorithm, false), Utf8.encode(value, DecisionEntry.VALUE_BYTES, "A proposed value"));
    }

    @Override
    public long propose(long value) {
        return (Long) propose(new Variant(algorithm, true), Variant.encode(value));
    }

    private Object propose(Variant variant, byte[] value) {
        return binding.update(() -> decisions.open(name, variant), entry -> {
            Ballot ballot = ballot(entry);
            require(ballot.variant(), variant);
            return ballot.propose(membership.member().slot(), value, ThreadCoin.INSTANCE);
        });
    }

    @Override
    public Optional<String> decidedString() {
        return decided(false).map(String.class::cast);
    }

    @Override
    public OptionalLong decidedLong() {
        return decided(true).stream().mapToLong(Long.class::cast).findAny();
    }

    /** A reader need not know the algorithm. */
    private Optional<Object> decided(boolean numeric) {
        return binding.read(entry -> {
                    Ballot ballot = ballot(entry);
                    return new Reading(ballot.variant(), ballot.decision());
                })
                .flatMap(reading -> {
                    require(reading.variant(), new Variant(reading.variant().algorithm(), numeric));
                    return reading.decision();
                });
    }

    private Ballot ballot(Entry entry) {
        return Ballot.at(membership.registers(), membership.layout(), entry);
    }

    private void require(Variant actual, Variant asked) {
        if (actual.toRegister() != asked.toRegister()) {
            throw new ConclaveException("The " + name + " decides " + actual + ", but this call asks for " + asked
                    + ". Use the same type and algorithm in every process, or another name.");
        }
    }

    @Override
    public boolean retire() {
        return binding.retire();
    }

    @Override
    public String toString() {
        return name.toString();
    }
}
