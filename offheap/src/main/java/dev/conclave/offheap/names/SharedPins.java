package dev.conclave.offheap.names;

import dev.conclave.core.lock.Pins;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.members.Lifecycle;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** One member's {@link SharedPin}s for one purpose. Like {@link Gates}, it keeps one per entry and nothing per name. */
public final class SharedPins<P extends SharedPin> {
    /** What a shared pin pins. No lock has a bank of this number, so it never looks like a round in progress. */
    public static final int TARGET = 127;

    final Registers registers;
    final Pins pins;
    final NameTable table;
    final Lifecycle lifecycle;
    private final BiFunction<SharedPins<P>, Gate<?>, P> factory;
    private final Map<Integer, P> byEntry = new ConcurrentHashMap<>();

    public SharedPins(
            Registers registers,
            Pins pins,
            NameTable table,
            Lifecycle lifecycle,
            BiFunction<SharedPins<P>, Gate<?>, P> factory) {
        this.registers = registers;
        this.pins = pins;
        this.table = table;
        this.lifecycle = lifecycle;
        this.factory = factory;
    }

    /** Returns the one shared pin behind a gate. A stale gate gets one of its own, which can never be pinned. */
    public P behind(Gate<?> gate) {
        Entry entry = gate.entry();
        P pin = byEntry.compute(
                entry.index(),
                (index, known) -> known == null || known.entry().generation() < entry.generation()
                        ? factory.apply(this, gate)
                        : known);
        return pin.entry().generation() == entry.generation() ? pin : factory.apply(this, gate);
    }

    /** Returns the name's pin if anybody has a share in it. It works after the member has stopped. */
    public @Nullable P shared(Name name) {
        if (lifecycle.areRegistersLost()) {
            return byEntry.values().stream()
                    .filter(pin -> isShared(pin, name))
                    .findAny()
                    .orElse(null);
        }
        Entry entry = table.find(name);
        P pin = entry == null ? null : byEntry.get(entry.index());
        return pin != null && isShared(pin, name) ? pin : null;
    }

    private static boolean isShared(SharedPin pin, Name name) {
        return pin.isShared() && pin.gate().isFor(name);
    }

    public boolean isAnyShared() {
        return byEntry.values().stream().anyMatch(SharedPin::isShared);
    }
}
