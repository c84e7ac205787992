package dev.conclave.offheap.primitives.semaphore;

import dev.conclave.ConclaveObserver;
import dev.conclave.Synchronizer;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.PinWatch;
import dev.conclave.offheap.primitives.hold.ClaimNaps;
import dev.conclave.offheap.primitives.hold.Events;
import dev.conclave.offheap.primitives.hold.FencedClaim;
import dev.conclave.offheap.primitives.hold.Lines;
import dev.conclave.offheap.primitives.lock.Acquisition;
import dev.conclave.offheap.primitives.lock.Locks;
import dev.conclave.offheap.primitives.semaphore.Uses.Use;
import dev.conclave.offheap.runtime.Pause;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A wait for any permit. It never waits at one permit's lock: it tries those that look free, in its turn. */
final class PermitClaim implements FencedClaim {
    /** A waiter that leaves a free permit untaken for this long is not running. */
    private static final long LONGEST_DEFERRAL = 5 * ClaimNaps.LONGEST / 2;

    /** Agreeing on the number takes nanoseconds, so one who is at it for this long is frozen. */
    private static final long LONGEST_AGREEMENT = TimeUnit.SECONDS.toNanos(1);

    /** Callers that name different numbers wait apart, so that the wrong one is refused at once. */
    private record Line(Name name, int permits) {}

    private final Line line;
    private final PermitEntries entries;
    private final Uses uses;
    private final Tickets tickets;
    private final Locks locks;
    private final PinWatch watch;
    private final Lifecycle lifecycle;
    private final ConclaveObserver observer;
    private final long start = System.nanoTime();

    private @Nullable Use use;
    private long ticket = Tickets.NONE;
    private int deferringTo;
    private long deferringSince;
    private @Nullable Acquisition permit;
    private int index = -1;

    PermitClaim(
            Name name,
            int permits,
            PermitEntries entries,
            Uses uses,
            Tickets tickets,
            Locks locks,
            PinWatch watch,
            Lifecycle lifecycle,
            ConclaveObserver observer) {
        this.line = new Line(name, permits);
        this.entries = entries;
        this.uses = uses;
        this.tickets = tickets;
        this.locks = locks;
        this.watch = watch;
        this.lifecycle = lifecycle;
        this.observer = observer;
    }

    @Override
    public Object line() {
        return line;
    }

    /** While permits are plenty, a member's threads need not pass through its line one by one. */
    @Override
    public boolean await(Lines lines, long timeoutNanos) throws InterruptedException {
        Entry main = timeoutNanos > 0 && lines.isEmpty(line) ? mainEntry() : null;
        if (main != null) {
            int ahead = tickets.countAhead(main, Tickets.NONE);
            if (entries.countFree(ahead + 1) > ahead && takeAny()) {
                return true;
            }
        }
        return lines.await(this, timeoutNanos);
    }

    @Override
    public long poll() {
        Entry main = mainEntry();
        long now = System.nanoTime();
        if (main == null) {
            return ClaimNaps.unwoken(now - start);
        }
        if (ticket == Tickets.NONE) {
            ticket = tickets.next(main);
        }
        // Before the look, so that a holder either has left its permit free by then, or sees the ticket and announces.
        tickets.show(main, ticket);
        if (isItsTurn(main, now) && takeAny()) {
            return GRANTED;
        }
        watch.watch(main);
        return deferringTo > 0 ? ClaimNaps.unwoken(now - deferringSince) : ClaimNaps.untilWoken(now - start);
    }

    /** Tells whether a permit is free beyond those that are left to earlier waiters. */
    private boolean isItsTurn(Entry main, long now) {
        int ahead = tickets.countAhead(main, ticket);
        int free = entries.countFree(ahead + 1);
        if (free == 0 || free > ahead) {
            deferringTo = 0;
            return free > 0;
        }
        if (deferringTo != ahead) {
            deferringTo = ahead;
            deferringSince = now;
        }
        if (now - deferringSince < LONGEST_DEFERRAL) {
            return false;
        }
        tickets.strikeOutAhead(main, ticket);
        deferringTo = 0;
        return true;
    }

    @Override
    public boolean tryNow() {
        long began = System.nanoTime();
        Entry main = mainEntry();
        while (main == null) {
            long waited = System.nanoTime() - began;
            if (waited > LONGEST_AGREEMENT) {
                return false;
            }
            Pause.uninterruptibly(ClaimNaps.unwoken(waited));
            main = mainEntry();
        }
        if (takeAny()) {
            return true;
        }
        watch.evictDead(main);
        return takeAny();
    }

    /** Returns the main entry once this claim counts among its users. */
    private @Nullable Entry mainEntry() {
        lifecycle.check();
        if (use == null) {
            use = uses.tryBegin(line.name(), line.permits());
        }
        return use == null ? null : use.main();
    }

    private boolean takeAny() {
        for (int free = entries.nextFree(0); free >= 0; free = entries.nextFree(free + 1)) {
            Acquisition attempt = new Acquisition(locks, lifecycle, entries.name(free));
            if (attempt.tryNow()) {
                permit = attempt;
                index = free;
                withdrawTicket();
                attempt.handOut();
                return true;
            }
        }
        return false;
    }

    private void withdrawTicket() {
        if (ticket != Tickets.NONE && use != null) {
            ticket = Tickets.NONE;
            tickets.show(use.main(), Tickets.NONE);
        }
    }

    /** The permit goes first: the pin on the main entry is what keeps its number valid. */
    @Override
    public void release() {
        Use ending = use;
        if (ending == null) {
            return;
        }
        try {
            if (permit != null) {
                permit.release();
            }
            if (!lifecycle.areRegistersLost()) {
                withdrawTicket();
                if (permit != null && tickets.countAhead(ending.main(), Tickets.NONE) > 0) {
                    watch.announce();
                }
            }
        } finally {
            ending.end();
        }
    }

    int index() {
        return index;
    }

    @Override
    public String name() {
        return line.name().text();
    }

    @Override
    public long token() {
        return Objects.requireNonNull(permit).token();
    }

    @Override
    public boolean previousHolderDied() {
        return Objects.requireNonNull(permit).previousHolderDied();
    }

    @Override
    public Events events() {
        return new Events.Of(observer, Synchronizer.SEMAPHORE, name());
    }
}
