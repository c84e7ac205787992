package dev.conclave.testing;

import dev.conclave.Conclave;
import dev.conclave.ConclaveEngine;
import dev.conclave.DomainStatus;
import dev.conclave.MemberSettings;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.offheap.engine.DomainMember;
import dev.conclave.offheap.engine.HostEngine;
import dev.conclave.offheap.engine.MemoryEngine;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.members.Slots;
import dev.conclave.offheap.names.Gate;
import dev.conclave.offheap.names.Kind;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.place.Place;
import dev.conclave.offheap.place.Storage;
import dev.conclave.offheap.place.host.HostPlace;
import dev.conclave.offheap.place.memory.MemoryDomain;
import dev.conclave.offheap.primitives.lock.LockState;
import dev.conclave.offheap.primitives.lock.Locks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Function;

/** Reaches past the API, for tests that look at a member's registers or stand between it and them. */
public final class Inside {
    private Inside() {}

    public static CasRegisters registers(Conclave member) {
        return storage(member).registers();
    }

    public static DomainLayout layout(Conclave member) {
        return storage(member).layout();
    }

    public static Slots slots(Conclave member) {
        return new Slots(registers(member), layout(member).slots());
    }

    private static Storage storage(Conclave member) {
        return ((DomainMember) member).place().storage();
    }

    /** Returns the member's own gate of a lock. */
    public static Gate<LockState> gate(Conclave member, String lock) {
        return Splice.part(member.lock(lock), Locks.class).open(new Name(Kind.LOCK, lock));
    }

    /** The host engine, but each member takes every step through the registers that {@code wrap} makes of its storage. */
    public static ConclaveEngine host(Function<Storage, CasRegisters> wrap) {
        return new Wrapping(new HostEngine(), HostPlace::open, wrap);
    }

    /** As {@link #host}, for the memory engine. */
    public static ConclaveEngine memory(Function<Storage, CasRegisters> wrap) {
        return new Wrapping(new MemoryEngine(), MemoryDomain::enter, wrap);
    }

    private interface Places {
        Place open(MemberSettings settings) throws IOException;
    }

    private record Wrapping(ConclaveEngine real, Places places, Function<Storage, CasRegisters> wrap)
            implements ConclaveEngine {
        @Override
        public String name() {
            return real.name();
        }

        @Override
        public Conclave open(MemberSettings settings) {
            try {
                Place place = places.open(settings);
                Storage wrapped = place.storage().through(wrap.apply(place.storage()));
                return DomainMember.join(
                        new Place(
                                place.label(),
                                wrapped,
                                place.entrance(),
                                place.liveness(),
                                place.presence(),
                                place.links()),
                        settings.leaderLease());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public DomainStatus inspect(MemberSettings settings) {
            return real.inspect(settings);
        }
    }
}
