package dev.conclave.offheap.place.host;

import dev.conclave.ConclaveException;
import dev.conclave.DomainSettings;
import dev.conclave.MemberSettings;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.MemberRecord;
import dev.conclave.offheap.place.Entrance;
import dev.conclave.offheap.place.Liveness.Verdict;
import dev.conclave.offheap.place.Location;
import dev.conclave.offheap.place.Place;
import dev.conclave.offheap.place.host.file.Access;
import dev.conclave.offheap.place.host.file.DomainDirectory;
import dev.conclave.offheap.place.host.file.DomainPaths;
import java.io.IOException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** A domain's directory. Joiners are kept out by a byte of the members file that is there now. */
public final class HostLocation implements Location {
    private final MemberSettings settings;

    private @Nullable Barrier barrier;

    public HostLocation(MemberSettings settings) {
        this.settings = settings;
    }

    @Override
    public Place open() throws IOException {
        return HostPlace.open(settings);
    }

    @Override
    public Place openAheadOfJoiners(DomainSettings ifMissing) throws IOException {
        Access access = access();
        // Through the barrier's own channel, since closing another would drop its byte.
        MembersFile membersFile = raiseBarrier();
        DomainCreation.createInTurn(prepare(access), access, new DomainLayout(ifMissing), membersFile);
        Place place = open();
        return new Place(
                place.label(),
                place.storage(),
                new EarlyEntrance(place.entrance()),
                place.liveness(),
                place.presence(),
                place.links());
    }

    @Override
    public void keepJoinersOut() throws IOException {
        raiseBarrier();
    }

    private MembersFile raiseBarrier() throws IOException {
        if (barrier == null || !barrier.file().isInPlace()) {
            letJoinersIn();
            Access access = access();
            barrier = new Barrier(
                    MembersFile.openOrCreate(prepare(access), access),
                    new MemberKey(
                            MemberKey.NO_FILES, ThreadLocalRandom.current().nextLong(1, Integer.MAX_VALUE)));
        }
        barrier.file().keepJoinersOut(barrier.key());
        return barrier.file();
    }

    @Override
    public void letJoinersIn() throws IOException {
        Barrier raised = barrier;
        barrier = null;
        if (raised != null) {
            raised.file().close();
        }
    }

    private Access access() throws IOException {
        return Access.of(settings.group().orElse(null));
    }

    private DomainPaths prepare(Access access) throws IOException {
        return DomainDirectory.prepare(settings.domain(), settings.directory().orElse(null), access);
    }

    private record Barrier(MembersFile file, MemberKey key) {}

    private record EarlyEntrance(Entrance usual) implements Entrance {
        @Override
        public void refuseUsersOfOtherRegisters() {}

        @Override
        public @Nullable ConclaveException objectionTo(@Nullable MemberRecord occupant, Verdict verdict)
                throws IOException {
            return usual.objectionTo(occupant, verdict);
        }

        @Override
        public void sweep(LongPredicate hasSlot) throws IOException {
            usual.sweep(hasSlot);
        }

        @Override
        public MemberRecord describeJoiner(long leaseNanos) throws IOException {
            return usual.describeJoiner(leaseNanos);
        }

        @Override
        public CasRegisters scratchRegisters(int size) {
            return usual.scratchRegisters(size);
        }
    }
}
