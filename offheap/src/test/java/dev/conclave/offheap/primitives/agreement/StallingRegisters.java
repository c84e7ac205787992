package dev.conclave.offheap.primitives.agreement;

import dev.conclave.core.register.CasRegisters;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/**
 * Stops a call for ever between two chosen writes, where a kill is then sure to find it. A signal alone would rarely
 * hit a call that takes a microsecond.
 */
final class StallingRegisters implements CasRegisters {
    private static final class Call {
        final CompletableFuture<Optional<Object>> outcome = new CompletableFuture<>();
        int writesLeft;
        boolean pinned;
    }

    private static final ThreadLocal<Call> CALLS = new ThreadLocal<>();

    private final CasRegisters registers;

    StallingRegisters(CasRegisters registers) {
        this.registers = registers;
    }

    /** Makes a call on a new thread. Returns its result, or nothing if it wanted more than this many writes. */
    static Optional<Object> call(int writes, Callable<Object> work) {
        Call call = new Call();
        call.writesLeft = writes;
        Thread thread = new Thread(() -> {
            CALLS.set(call);
            try {
                call.outcome.complete(Optional.of(work.call()));
            } catch (Exception e) {
                call.outcome.completeExceptionally(e);
            }
        });
        thread.setDaemon(true);
        thread.start();
        return call.outcome.join();
    }

    @Override
    public long read(int index) {
        return registers.read(index);
    }

    @Override
    public void write(int index, long value) {
        count();
        registers.write(index, value);
        // A pin of a whole entry ends in this byte. To stop earlier, while the name is being
        // inserted, would block the member's other threads.
        Call call = CALLS.get();
        if (call != null && value > 0xFF && (value & 0xFF) == 0xFF) {
            call.pinned = true;
        }
    }

    @Override
    public void writeRelease(int index, long value) {
        count();
        registers.writeRelease(index, value);
    }

    @Override
    public boolean compareAndSet(int index, long expected, long value) {
        count();
        return registers.compareAndSet(index, expected, value);
    }

    private void count() {
        Call call = CALLS.get();
        if (call != null && call.pinned && call.writesLeft-- == 0) {
            call.outcome.complete(Optional.empty());
            while (true) {
                LockSupport.park();
            }
        }
    }
}
