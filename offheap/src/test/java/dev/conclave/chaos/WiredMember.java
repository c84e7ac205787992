package dev.conclave.chaos;

import dev.conclave.Backend;
import dev.conclave.Conclave;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.offheap.format.MemberId;
import dev.conclave.offheap.format.SlotLayout;
import dev.conclave.offheap.place.host.register.Backends;
import dev.conclave.testing.Inside;
import dev.conclave.testing.Sandbox;
import java.nio.file.Path;
import java.util.function.LongConsumer;

/** Joins an existing domain through {@link WiredRegisters}. */
final class WiredMember {
    private final Conclave.Builder builder;
    private final Bug bug;

    /** Loads the back end, which can be slow. */
    WiredMember(Path directory, Backend backend, Bug bug) {
        this.builder = Conclave.builder(Sandbox.DOMAIN).directory(directory).backend(Backends.resolve(backend));
        this.bug = bug;
    }

    /** Tells {@code admitted} the member's id before its background work begins. */
    Conclave open(Runnable beforeStep, LongConsumer admitted) {
        return bug.plantIn(builder.engine(Inside.host(storage -> new WiredRegisters(
                        new ClaimWatch(storage.registers(), storage.layout().slots(), admitted),
                        beforeStep,
                        bug.deadRegisters(storage.layout()))))
                .open());
    }

    /** Notices the compare-and-swap that takes a slot. */
    private record ClaimWatch(CasRegisters real, SlotLayout slots, LongConsumer admitted) implements CasRegisters {
        @Override
        public long read(int index) {
            return real.read(index);
        }

        @Override
        public void write(int index, long value) {
            real.write(index, value);
        }

        @Override
        public void writeRelease(int index, long value) {
            real.writeRelease(index, value);
        }

        @Override
        public boolean compareAndSet(int index, long expected, long value) {
            boolean swapped = real.compareAndSet(index, expected, value);
            int slot = index - slots.occupant(0);
            if (swapped && value != 0 && slot >= 0 && slot < slots.slots()) {
                admitted.accept(MemberId.of(slot, value));
            }
            return swapped;
        }
    }
}
