package dev.conclave.zookeeper.primitives;

import static java.util.Objects.requireNonNull;

import dev.conclave.ConclaveException;
import dev.conclave.Consensus;
import dev.conclave.core.argument.Utf8;
import dev.conclave.zookeeper.layout.DecisionRecord;
import dev.conclave.zookeeper.layout.Name;
import java.util.Optional;
import java.util.OptionalLong;

/** The proposal that creates the node is the decision. The algorithm is only recorded, and compared as on one host. */
public final class NamedConsensus extends OneShot implements Consensus {
    private static final int MAX_VALUE_BYTES = 256;

    private final Consensus.Algorithm algorithm;

    public NamedConsensus(Name name, Consensus.Algorithm algorithm, Lifecycle lifecycle) {
        super(name, lifecycle);
        this.algorithm = requireNonNull(algorithm, "algorithm");
    }

    @Override
    public String propose(String value) {
        Utf8.encode(value, MAX_VALUE_BYTES, "A proposed value");
        return propose(value, String.class);
    }

    @Override
    public long propose(long value) {
        return propose(value, Long.class);
    }

    private <T> T propose(T value, Class<T> type) {
        DecisionRecord decision = DecisionRecord.decode(
                offer(new DecisionRecord(algorithm, value).encode()).payload());
        return require(decision, algorithm, type);
    }

    @Override
    public Optional<String> decidedString() {
        return decided(String.class);
    }

    @Override
    public OptionalLong decidedLong() {
        return decided(Long.class).map(OptionalLong::of).orElse(OptionalLong.empty());
    }

    /** A reader need not know the algorithm. */
    private <T> Optional<T> decided(Class<T> type) {
        return read().map(DecisionRecord::decode).map(decision -> require(decision, decision.algorithm(), type));
    }

    private <T> T require(DecisionRecord decision, Consensus.Algorithm asked, Class<T> type) {
        if (decision.algorithm() != asked || !type.isInstance(decision.value())) {
            throw new ConclaveException("The " + name + " holds a "
                    + DecisionRecord.nameOf(decision.value().getClass())
                    + " decided by " + decision.algorithm() + ", but this call asks for a "
                    + DecisionRecord.nameOf(type)
                    + " decided by " + asked + ". Name the same type and algorithm in every process.");
        }
        return type.cast(decision.value());
    }
}
