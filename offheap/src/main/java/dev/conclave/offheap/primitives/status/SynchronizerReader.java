package dev.conclave.offheap.primitives.status;

import dev.conclave.Member;
import dev.conclave.SynchronizerStatus;
import dev.conclave.SynchronizerStatus.HeldPermit;
import dev.conclave.SynchronizerStatus.OnceState;
import dev.conclave.SynchronizerStatus.ReadWriteLockState;
import dev.conclave.SynchronizerStatus.SemaphoreState;
import dev.conclave.core.lock.Pins;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.Mark;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.format.TableLayout;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.NameTable;
import dev.conclave.offheap.names.Part;
import dev.conclave.offheap.names.PartName;
import dev.conclave.offheap.place.Liveness;
import dev.conclave.offheap.place.Storage;
import dev.conclave.offheap.primitives.once.OnceProtocol;
import dev.conclave.offheap.primitives.readwrite.ReadWriteProtocol;
import dev.conclave.offheap.primitives.semaphore.Capacity;
import dev.conclave.offheap.primitives.semaphore.Tickets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;

/** Takes one reading of the objects that are made of {@linkplain Part parts}. Like {@link StatusReader}, it only reads. */
public final class SynchronizerReader {
    private record Found(PartName name, Entry entry) {}

    private final Registers registers;
    private final TableLayout table;
    private final NameEntry layout;
    private final StatusReader members;
    private final Pins pins;

    private SynchronizerReader(Storage storage, Liveness liveness) {
        this.registers = storage.registers();
        this.table = storage.layout().names();
        this.layout = storage.layout().nameEntry();
        this.members = new StatusReader(storage, liveness);
        this.pins = new Pins(members, 0, 0);
    }

    public static SynchronizerStatus read(Storage storage, Liveness liveness) {
        return new SynchronizerReader(storage, liveness).read();
    }

    private SynchronizerStatus read() {
        SortedMap<String, List<Found>> readWriteLocks = new TreeMap<>();
        SortedMap<String, List<Found>> semaphores = new TreeMap<>();
        SortedMap<String, List<Found>> onces = new TreeMap<>();
        for (int i = 0; i < table.entries(); i++) {
            Entry entry = NameTable.named(registers, table, i);
            PartName name = entry == null ? null : PartName.at(registers, entry.at());
            if (entry != null && name != null) {
                Map<String, List<Found>> family = switch (name.part()) {
                    case READ_WRITE_LOCK, READERS -> readWriteLocks;
                    case SEMAPHORE, PERMIT -> semaphores;
                    case ONCE -> onces;
                };
                family.computeIfAbsent(name.text(), unused -> new ArrayList<>()).add(new Found(name, entry));
            }
        }
        return new SynchronizerStatus(
                states(readWriteLocks, this::readWriteLock),
                states(semaphores, this::semaphore),
                states(onces, this::once));
    }

    private static <T> List<T> states(
            Map<String, List<Found>> family, BiFunction<String, List<Found>, Optional<T>> state) {
        return family.entrySet().stream()
                .flatMap(object -> state.apply(object.getKey(), object.getValue()).stream())
                .toList();
    }

    private Optional<ReadWriteLockState> readWriteLock(String name, List<Found> parts) {
        ReadWriteProtocol protocol = new ReadWriteProtocol(registers, layout, members, 0);
        List<Member> readers = new ArrayList<>();
        Optional<Member> writer = Optional.empty();
        Optional<Member> waitingWriter = Optional.empty();
        boolean writerDied = false;
        for (Found part : parts) {
            Entry entry = part.entry();
            if (part.name().part() == Part.READERS) {
                readers.addAll(
                        membersIn(entry, from -> pins.nextPinned(registers, entry.at() + TableLayout.PINS, from)));
                continue;
            }
            long announced = protocol.writer(entry);
            long mark = protocol.mark(entry);
            Optional<Member> marker = members.living(Mark.member(mark));
            // A writer that unlocked and left meanwhile must not be shown as dead.
            boolean died = mark != Mark.NONE && marker.isEmpty() && protocol.mark(entry) == mark;
            if (NameTable.isNamed(registers, entry)) {
                writer = marker;
                writerDied = died;
                waitingWriter = announced > 0 && marker.isEmpty() ? members.living(announced) : Optional.empty();
            }
        }
        readers.sort(Comparator.comparingInt(Member::slot));
        return writer.isEmpty() && waitingWriter.isEmpty() && readers.isEmpty() && !writerDied
                ? Optional.empty()
                : Optional.of(new ReadWriteLockState(name, writer, waitingWriter, readers, writerDied));
    }

    private Optional<SemaphoreState> semaphore(String name, List<Found> parts) {
        Tickets tickets = new Tickets(registers, layout, pins);
        List<HeldPermit> held = new ArrayList<>();
        List<Member> waiting = new ArrayList<>();
        int permits = 0;
        for (Found part : parts) {
            Entry entry = part.entry();
            if (part.name().part() == Part.PERMIT) {
                members.heldLock(entry, name)
                        .filter(lock -> NameTable.isNamed(registers, entry))
                        .map(lock -> new HeldPermit(part.name().index(), lock.holder(), lock.token(), lock.since()))
                        .ifPresent(held::add);
            } else {
                permits = new Capacity(registers, layout, members).inUse(entry);
                waiting.addAll(membersIn(entry, from -> tickets.nextWaiter(entry, from)));
            }
        }
        held.sort(Comparator.comparingInt(HeldPermit::index));
        return held.isEmpty() ? Optional.empty() : Optional.of(new SemaphoreState(name, permits, held, waiting));
    }

    private Optional<OnceState> once(String name, List<Found> parts) {
        OnceProtocol protocol = new OnceProtocol(registers, layout, 0);
        for (Found part : parts) {
            long mark;
            Optional<Member> runner;
            // A runner that finished and left meanwhile must not be shown as dead.
            do {
                mark = protocol.mark(part.entry());
                runner = members.living(Mark.member(mark));
            } while (runner.isEmpty() && protocol.mark(part.entry()) != mark);
            if (mark != Mark.NONE && NameTable.isNamed(registers, part.entry())) {
                return Optional.of(new OnceState(name, mark == OnceProtocol.DONE, runner));
            }
        }
        return Optional.empty();
    }

    /** The members whose slots {@code next} finds, unless the entry has lost its name meanwhile. */
    private List<Member> membersIn(Entry entry, IntUnaryOperator next) {
        List<Member> found = new ArrayList<>();
        for (int slot = next.applyAsInt(0); slot >= 0; slot = next.applyAsInt(slot + 1)) {
            members.occupant(slot).ifPresent(found::add);
        }
        return NameTable.isNamed(registers, entry) ? found : List.of();
    }
}
