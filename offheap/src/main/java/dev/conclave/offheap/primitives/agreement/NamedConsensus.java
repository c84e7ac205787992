package dev.conclave.offheap.primitives.agreement;

import dev.conclave.ConclaveException;
import dev.conclave.Consensus;
import dev.conclave.core.argument.Utf8;
import dev.conclave.offheap.format.DecisionEntry;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.names.Handle;
import dev.conclave.offheap.names.Kind;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.primitives.lock.ThreadCoin;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;

/** A handle on a consensus object. */
public final class NamedConsensus extends Handle implements Consensus {
    private record Reading(Variant variant, Optional<Object> decision) {}

    private final Algorithm algorithm;
    private final int slot;
    private final DecisionsTable decisions;
    private final Binding<DecisionsTable.Keep> binding;

    public NamedConsensus(String name, Algorithm algorithm, DecisionsTable decisions, int slot, Lifecycle lifecycle) {
        super(new Name(Kind.DECISION, name), lifecycle);
        this.algorithm = Objects.requireNonNull(algorithm, "algorithm");
        this.slot = slot;
        this.decisions = decisions;
        this.binding = decisions.bind(this.name, lifecycle);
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
            Ballot ballot = decisions.ballot(entry);
            require(ballot.variant(), variant);
            return ballot.propose(slot, value, ThreadCoin.INSTANCE);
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
                    Ballot ballot = decisions.ballot(entry);
                    return new Reading(ballot.variant(), ballot.decision());
                })
                .flatMap(reading -> {
                    require(reading.variant(), new Variant(reading.variant().algorithm(), numeric));
                    return reading.decision();
                });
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
}
