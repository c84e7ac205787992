package dev.conclave.offheap.primitives.status;

import dev.conclave.DomainStatus;
import dev.conclave.DomainStatus.Decision;
import dev.conclave.DomainStatus.ElectionState;
import dev.conclave.DomainStatus.HeldLease;
import dev.conclave.DomainStatus.HeldLock;
import dev.conclave.Leader;
import dev.conclave.Member;
import dev.conclave.core.lock.Pins;
import dev.conclave.core.lock.Roster;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.MemberId;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.format.TableLayout;
import dev.conclave.offheap.members.Slots;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Kind;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.NameTable;
import dev.conclave.offheap.names.PartName;
import dev.conclave.offheap.place.DomainLabel;
import dev.conclave.offheap.place.Liveness;
import dev.conclave.offheap.place.Storage;
import dev.conclave.offheap.primitives.agreement.Ballot;
import dev.conclave.offheap.primitives.election.LeaderBoard;
import dev.conclave.offheap.primitives.election.LeaderBoard.Reign;
import dev.conclave.offheap.primitives.lock.NameRetention;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** Takes one reading of a domain. It writes nothing, so it evicts nobody: it probes each member once, and remembers. */
public final class StatusReader implements Roster {
    private final CasRegisters registers;
    private final DomainLayout layout;
    private final NameEntry nameEntry;
    private final Liveness liveness;
    private final Slots slots;
    private final NameRetention retention;
    private final Map<Long, Optional<Member>> living = new HashMap<>();
    private final SortedMap<String, HeldLock> locks = new TreeMap<>();
    private final SortedMap<String, ElectionState> elections = new TreeMap<>();
    private final SortedMap<String, HeldLease> leases = new TreeMap<>();
    private final SortedMap<String, String> testAndSets = new TreeMap<>();
    private final SortedMap<String, Decision> decisions = new TreeMap<>();

    StatusReader(Storage storage, Liveness liveness) {
        this.registers = storage.registers();
        this.layout = storage.layout();
        this.nameEntry = layout.nameEntry();
        this.liveness = liveness;
        this.slots = new Slots(registers, layout.slots());
        this.retention = new NameRetention(registers, nameEntry, this);
    }

    public static DomainStatus read(DomainLabel domain, Storage storage, Liveness liveness) {
        return new StatusReader(storage, liveness).read(domain);
    }

    private DomainStatus read(DomainLabel domain) {
        int namesInUse = 0;
        for (int i = 0; i < layout.names().entries(); i++) {
            Entry entry = NameTable.named(registers, layout.names(), i);
            if (entry != null && PartName.at(registers, entry.at()) != null) {
                // See SynchronizerReader.
                namesInUse += retention.isNeeded(entry.at()) || isPinned(entry) ? 1 : 0;
            } else if (entry != null && retention.isNeeded(entry.at())) {
                namesInUse++;
                readName(entry);
            }
        }
        for (int i = 0; i < layout.decisions().entries(); i++) {
            Entry entry = NameTable.named(registers, layout.decisions(), i);
            if (entry != null) {
                String name = Name.textAt(registers, entry.at());
                Ballot ballot = Ballot.at(registers, layout, entry);
                keep(decisions, entry, name, new Decision(name, ballot.variant().algorithm(), ballot.decision()));
            }
        }
        List<Member> members = new ArrayList<>();
        for (int slot = 0; slot < slotsUsed(); slot++) {
            Optional<Member> member = occupant(slot);
            if (member.isPresent()) {
                members.add(member.get());
            }
        }
        return new DomainStatus(
                domain.name(),
                domain.directory(),
                layout.settings(),
                members,
                List.copyOf(locks.values()),
                List.copyOf(elections.values()),
                List.copyOf(leases.values()),
                List.copyOf(testAndSets.values()),
                List.copyOf(decisions.values()),
                namesInUse);
    }

    private void readName(Entry entry) {
        int at = entry.at();
        String name = Name.textAt(registers, at);
        Kind kind = Name.kindAt(registers, at);
        if (kind == Kind.LOCK) {
            readLock(entry, name);
        } else if (kind == Kind.ELECTION) {
            keep(elections, entry, name, new ElectionState(name, leader(at), retention.candidates(at)));
        } else if (kind == Kind.LEASE) {
            long token = registers.read(nameEntry.leaseToken(at));
            long expiry = registers.read(nameEntry.leaseExpiry(at));
            if (expiry != 0) {
                keep(leases, entry, name, new HeldLease(name, token, Instant.ofEpochMilli(expiry)));
            }
        } else if (kind == Kind.TEST_AND_SET && nameEntry.bank().isSet(registers, nameEntry.onlyBank(at))) {
            keep(testAndSets, entry, name, name);
        }
    }

    private boolean isPinned(Entry entry) {
        return new Pins(this, 0, 0).nextPinned(registers, entry.at() + TableLayout.PINS, 0) >= 0;
    }

    private void readLock(Entry entry, String name) {
        Optional<HeldLock> lock = heldLock(entry, name);
        if (lock.isPresent()) {
            keep(locks, entry, name, lock.get());
        }
    }

    Optional<HeldLock> heldLock(Entry entry, String name) {
        long owner = registers.read(entry.at() + NameEntry.OWNER);
        long token = registers.read(entry.at() + TableLayout.TOKEN);
        Instant since = Instant.ofEpochMilli(registers.read(entry.at() + NameEntry.SINCE));
        Optional<Member> holder = living(owner);
        // A holder that unlocked and left meanwhile must not be shown as dead.
        if (owner != 0 && (holder.isPresent() || registers.read(entry.at() + NameEntry.OWNER) == owner)) {
            return Optional.of(new HeldLock(name, holder, token, since));
        }
        return Optional.empty();
    }

    private Optional<Leader> leader(int at) {
        Reign reign = new LeaderBoard(registers, nameEntry, this, at).reign();
        if (reign == null) {
            return Optional.empty();
        }
        Member member = living(MemberId.of(reign.slot(), reign.incarnation())).orElseThrow();
        return Optional.of(new Leader(member, reign.term(), Instant.ofEpochMilli(reign.sinceMillis())));
    }

    /** Drops what was read from an entry that has lost its name meanwhile. */
    private <T> void keep(Map<String, T> into, Entry entry, String name, T value) {
        if (NameTable.isNamed(registers, entry)) {
            into.put(name, value);
        }
    }

    Optional<Member> occupant(int slot) {
        return living(MemberId.of(slot, slots.occupant(slot)));
    }

    Optional<Member> living(long id) {
        Optional<Member> member = living.get(id);
        if (member == null) {
            int slot = MemberId.slot(id);
            long incarnation = MemberId.incarnation(id);
            member = slots.member(slot, incarnation);
            if (member.isPresent() && liveness.judge(slot, incarnation) == Liveness.Verdict.DEAD) {
                member = Optional.empty();
            }
            living.put(id, member);
        }
        return member;
    }

    @Override
    public int slotsUsed() {
        return slots.slotsUsed();
    }

    @Override
    public boolean isPresent(int slot, long incarnation) {
        return living(MemberId.of(slot, incarnation)).isPresent();
    }
}
