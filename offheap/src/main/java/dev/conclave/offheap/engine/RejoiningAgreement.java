package dev.conclave.offheap.engine;

import dev.conclave.ConclaveException;
import dev.conclave.Consensus;
import dev.conclave.TestAndSet;
import dev.conclave.offheap.names.Kind;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A handle on an object that decides once. It stays with the first member through which it is used, as it stays with the
 * first object, and it refuses a name that was used in files which are gone.
 */
abstract class RejoiningAgreement<T> extends RejoiningHandle<T> {
    private record Use<T>(DomainMember member, T handle) {}

    private final Kind kind;
    private final Latest latest;
    private final Remembered remembered;
    private final AtomicReference<@Nullable Use<T>> firstUse = new AtomicReference<>();

    private RejoiningAgreement(Kind kind, String noun, String name, Latest latest, Remembered remembered) {
        super(noun, name, latest);
        this.kind = kind;
        this.latest = latest;
        this.remembered = remembered;
    }

    /** For a call that creates the object if need be. */
    final T use() {
        DomainMember member = usableMember();
        if (firstUse.get() == null) {
            firstUse.compareAndSet(null, new Use<>(member, targetIn(member)));
        }
        Use<T> use = Objects.requireNonNull(firstUse.get());
        if (!use.member().equals(member)) {
            throw new ConclaveException("This handle used the " + this + " before its member rejoined. Get a new one.");
        }
        return use.handle();
    }

    /** For a call that only reads. A handle that finds nothing, as one that polls does, has not used the object. */
    final <R> R read(Function<T, R> reader, R nothing) {
        if (firstUse.get() == null) {
            DomainMember member = usableMember();
            T handle = targetIn(member);
            R result = reader.apply(handle);
            if (result.equals(nothing) || firstUse.compareAndSet(null, new Use<>(member, handle))) {
                return result;
            }
        }
        return reader.apply(use());
    }

    /** A new handle may start the name afresh, also after its files were lost. */
    final boolean retire(Predicate<T> retirement) {
        Use<T> use = firstUse.get();
        DomainMember member = latest.member();
        if (use != null && use.member().equals(member)) {
            return retirement.test(use.handle());
        }
        if (use != null && !remembered.wasUsed(kind, name())) {
            member.lifecycle().check();
            return false;
        }
        boolean retired = retirement.test(targetIn(member));
        return remembered.forget(kind, name()) || retired;
    }

    private DomainMember usableMember() {
        // In this order: what is remembered is complete before its member becomes the latest.
        DomainMember member = latest.member();
        member.lifecycle().check();
        if (remembered.wasUsed(kind, name())) {
            throw new ConclaveException("The " + this + " was used in files that have since been lost, so it could"
                    + " decide twice. Use another name, or retire it to start again.");
        }
        return member;
    }

    static final class OfTestAndSet extends RejoiningAgreement<TestAndSet> implements TestAndSet {
        OfTestAndSet(String name, Latest latest, Remembered remembered) {
            super(Kind.TEST_AND_SET, "test-and-set object", name, latest, remembered);
        }

        @Override
        TestAndSet handleOf(DomainMember member) {
            return member.primitives().testAndSet(name());
        }

        @Override
        public boolean testAndSet() {
            return use().testAndSet();
        }

        @Override
        public boolean isSet() {
            return read(TestAndSet::isSet, false);
        }

        @Override
        public boolean retire() {
            return retire(TestAndSet::retire);
        }
    }

    static final class OfConsensus extends RejoiningAgreement<Consensus> implements Consensus {
        private final Algorithm algorithm;

        OfConsensus(String name, Algorithm algorithm, Latest latest, Remembered remembered) {
            super(Kind.DECISION, "consensus object", name, latest, remembered);
            this.algorithm = Objects.requireNonNull(algorithm, "algorithm");
        }

        @Override
        Consensus handleOf(DomainMember member) {
            return member.primitives().consensus(name(), algorithm);
        }

        @Override
        public String propose(String value) {
            return use().propose(value);
        }

        @Override
        public long propose(long value) {
            return use().propose(value);
        }

        @Override
        public Optional<String> decidedString() {
            return read(Consensus::decidedString, Optional.empty());
        }

        @Override
        public OptionalLong decidedLong() {
            return read(Consensus::decidedLong, OptionalLong.empty());
        }

        @Override
        public boolean retire() {
            return retire(Consensus::retire);
        }
    }
}
