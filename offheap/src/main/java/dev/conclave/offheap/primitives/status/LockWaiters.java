package dev.conclave.offheap.primitives.status;

import dev.conclave.DomainStatus;
import dev.conclave.DomainStatus.HeldLock;
import dev.conclave.Member;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.format.TableLayout;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Kind;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.NameTable;
import dev.conclave.offheap.place.Storage;
import dev.conclave.offheap.primitives.lock.Hint;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Reads, from each lock's {@link Hint}, which member has waited longest. It writes nothing. */
public final class LockWaiters {
    private LockWaiters() {}

    /** Returns the waiters by their locks' names, for the locks that {@code status} shows with a holder. */
    public static Map<String, Member> read(Storage storage, DomainStatus status) {
        Map<Integer, Member> living = new HashMap<>();
        for (Member member : status.members()) {
            living.put(member.slot(), member);
        }
        Map<String, Integer> holders = new HashMap<>();
        for (HeldLock lock : status.locks()) {
            if (lock.holder().isPresent()) {
                holders.put(lock.name(), lock.holder().get().slot());
            }
        }
        Registers registers = storage.registers();
        TableLayout table = storage.layout().names();
        SortedMap<String, Member> waiters = new TreeMap<>();
        for (int i = 0; i < table.entries() && !holders.isEmpty(); i++) {
            Entry entry = NameTable.named(registers, table, i);
            if (entry == null || Name.kindAt(registers, entry.at()) != Kind.LOCK) {
                continue;
            }
            long hint = registers.read(entry.at() + NameEntry.HINT);
            Member waiter = Hint.namesWaiter(hint) ? living.get(Hint.slot(hint)) : null;
            if (waiter != null) {
                String name = Name.textAt(registers, entry.at());
                Integer holder = holders.get(name);
                if (holder != null && holder != waiter.slot() && NameTable.isNamed(registers, entry)) {
                    waiters.put(name, waiter);
                }
            }
        }
        return Collections.unmodifiableMap(waiters);
    }
}
