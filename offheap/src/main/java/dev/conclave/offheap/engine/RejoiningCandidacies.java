package dev.conclave.offheap.engine;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.conclave.Candidacy;
import dev.conclave.ConclaveException;
import dev.conclave.LeadershipListener;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.primitives.election.Campaign;
import dev.conclave.offheap.primitives.election.Campaigns;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A {@link RejoiningMember}'s candidacies. Each is a follower from a failure until it has joined the next member. */
final class RejoiningCandidacies {
    private final Latest latest;

    /** Its monitor guards all that changes. No user code runs under it. */
    private final Map<String, Resuming> byElection = new LinkedHashMap<>();

    RejoiningCandidacies(Latest latest) {
        this.latest = latest;
    }

    Candidacy join(Name election, @Nullable LeadershipListener listener) {
        synchronized (byElection) {
            latest.lifecycle().check();
            if (byElection.containsKey(election.text())) {
                throw Campaigns.alreadyJoined(election);
            }
            Resuming candidacy = new Resuming(election, listener);
            byElection.put(election.text(), candidacy);
            try {
                candidacy.resume();
            } catch (RuntimeException | Error e) {
                byElection.remove(election.text());
                throw e;
            }
            return candidacy;
        }
    }

    /** Call it only while the latest member has stopped leading for good, so that no term can begin meanwhile. */
    void endFinishedTerms() {
        synchronized (byElection) {
            byElection.values().forEach(Resuming::endTermIfFinished);
        }
    }

    void resumeAll() {
        synchronized (byElection) {
            byElection.values().forEach(Resuming::resume);
        }
    }

    void closeAll() {
        synchronized (byElection) {
            for (Resuming candidacy : List.copyOf(byElection.values())) {
                candidacy.close();
            }
        }
    }

    private final class Resuming implements Candidacy {
        private final Name election;
        private final @Nullable LeadershipListener listener;

        private @Nullable DomainMember joinedThrough;
        private volatile @Nullable Campaign campaign;
        private long earlierTerm;
        private boolean closed;

        Resuming(Name election, @Nullable LeadershipListener listener) {
            this.election = election;
            this.listener = listener;
        }

        /** Joins through the latest member. If that has failed, the next one will do. */
        void resume() {
            DomainMember member = latest.member();
            if (member.equals(joinedThrough)) {
                return;
            }
            if (campaign != null) {
                earlierTerm = term();
                // First, so that the listener hears of the new campaign only after the old one.
                closeCampaign();
            }
            try {
                campaign = member.primitives().campaigns().join(election, listener);
                joinedThrough = member;
            } catch (ConclaveException e) {
                if (member.lifecycle().isRunning()) {
                    throw e;
                }
            }
            byElection.notifyAll();
        }

        void endTermIfFinished() {
            Campaign current = campaign;
            if (current != null && current.hasListenerFinished()) {
                current.resign();
            }
        }

        @Override
        public boolean isLeader() {
            Campaign current = campaign;
            return current != null && current.isLeader();
        }

        @Override
        public long term() {
            synchronized (byElection) {
                Campaign current = campaignIfOpen();
                return Math.max(earlierTerm, current == null ? 0 : current.term());
            }
        }

        @Override
        public boolean awaitLeadership(Duration timeout) throws InterruptedException {
            long timeoutNanos = Math.max(0, NANOSECONDS.convert(timeout));
            long start = System.nanoTime();
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            Campaign stopped = null;
            while (true) {
                Campaign current = awaitOtherThan(stopped, start, timeoutNanos);
                if (current == null) {
                    return false;
                }
                try {
                    return current.awaitLeadership(Duration.ofNanos(timeoutNanos - (System.nanoTime() - start)));
                } catch (IllegalStateException failedOrClosed) {
                    stopped = current;
                }
            }
        }

        /** Returns null if the time runs out. */
        private @Nullable Campaign awaitOtherThan(@Nullable Campaign stopped, long start, long timeoutNanos)
                throws InterruptedException {
            synchronized (byElection) {
                while (true) {
                    Campaign current = campaignIfOpen();
                    if (current != null && !current.equals(stopped)) {
                        return current;
                    }
                    long remaining = timeoutNanos - (System.nanoTime() - start);
                    if (remaining <= 0) {
                        return null;
                    }
                    NANOSECONDS.timedWait(byElection, remaining);
                }
            }
        }

        @Override
        public void resign() {
            synchronized (byElection) {
                Campaign current = campaignIfOpen();
                if (current != null) {
                    current.resign();
                }
            }
        }

        @Override
        public void close() {
            synchronized (byElection) {
                if (!closed) {
                    closed = true;
                    closeCampaign();
                    byElection.remove(election.text());
                    byElection.notifyAll();
                }
            }
        }

        private void closeCampaign() {
            Campaign current = campaign;
            campaign = null;
            if (current != null) {
                current.close();
            }
        }

        private @Nullable Campaign campaignIfOpen() {
            if (closed) {
                throw Campaign.closed(election);
            }
            return campaign;
        }

        @Override
        public String toString() {
            return "candidacy in the " + election;
        }
    }
}
