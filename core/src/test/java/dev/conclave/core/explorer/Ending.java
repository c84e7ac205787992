package dev.conclave.core.explorer;

import dev.conclave.core.register.HeapRegisters;
import dev.conclave.core.register.Registers;
import java.util.List;

/**
 * The state in which a run ended.
 *
 * @param results what the processes that finished returned, in the order of their indexes
 * @param crashed how many processes crashed
 * @param memory the registers, as a copy that a check may change
 */
public record Ending(List<Long> results, int crashed, Registers memory) {
    static Ending of(List<Long> results, int crashed, long[] memory) {
        Registers copy = new HeapRegisters(memory.length);
        for (int i = 0; i < memory.length; i++) {
            copy.writeRelease(i, memory[i]);
        }
        return new Ending(results, crashed, copy);
    }
}
