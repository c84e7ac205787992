package dev.conclave.offheap.tools.cli.run;

import dev.conclave.Candidacy;
import dev.conclave.DomainStatus.HeldLock;
import dev.conclave.FencedLock;
import dev.conclave.offheap.tools.cli.console.Standby;
import dev.conclave.offheap.tools.cli.console.ToolMember;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** What a {@code run} must hold while its command runs. */
interface Claim {
    /** Returns the environment variables that tell the command what it holds, or nothing if the time ran out. */
    Optional<Map<String, String>> acquire(Duration timeout) throws InterruptedException;

    /** Says who is in the way. */
    String obstacle();

    /** Lets go of what closing the member would not. */
    void release();

    final class OfLock implements Claim {
        private final ToolMember member;
        private final FencedLock lock;

        OfLock(ToolMember member, String name) {
            this.member = member;
            this.lock = member.conclave().lock(name);
        }

        @Override
        public Optional<Map<String, String>> acquire(Duration timeout) throws InterruptedException {
            return lock.tryLock(timeout.toNanos(), TimeUnit.NANOSECONDS)
                    ? Optional.of(Map.of(
                            "CONCLAVE_TOKEN",
                            Long.toString(lock.fencingToken()),
                            "CONCLAVE_PREVIOUS_HOLDER_DIED",
                            Boolean.toString(lock.previousHolderDied())))
                    : Optional.empty();
        }

        @Override
        public String obstacle() {
            for (HeldLock held : member.conclave().status().locks()) {
                if (held.name().equals(lock.name()) && held.holder().isPresent()) {
                    return member.describe(held.holder().get()) + " holds it";
                }
            }
            return "another member held it";
        }

        @Override
        public void release() {
            if (lock.isHeldByCurrentThread()) {
                lock.unlock();
            }
        }
    }

    final class OfElection implements Claim {
        private final Standby standby;
        private final ToolMember member;
        private final String name;

        OfElection(ToolMember member, String name) {
            this.standby = new Standby(member, name);
            this.member = member;
            this.name = name;
        }

        @Override
        public Optional<Map<String, String>> acquire(Duration timeout) throws InterruptedException {
            Candidacy candidacy = member.conclave().election(name).join();
            return standby.awaitLeadership(candidacy, timeout)
                    ? Optional.of(Map.of("CONCLAVE_TERM", Long.toString(candidacy.term())))
                    : Optional.empty();
        }

        @Override
        public String obstacle() {
            return standby.obstacle();
        }

        @Override
        public void release() {}
    }
}
