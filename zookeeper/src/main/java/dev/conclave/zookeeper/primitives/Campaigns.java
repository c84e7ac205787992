package dev.conclave.zookeeper.primitives;

import dev.conclave.Candidacy;
import dev.conclave.LeadershipListener;
import dev.conclave.support.Notifier;
import dev.conclave.support.Observers;
import dev.conclave.zookeeper.layout.Name;
import dev.conclave.zookeeper.queue.Claims;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A member's open candidacies, at most one in each election. */
public final class Campaigns {
    private final Claims claims;
    private final Lifecycle lifecycle;
    private final Observers observers;
    private final Map<Name, Campaign> open = new ConcurrentHashMap<>();

    public Campaigns(Claims claims, Lifecycle lifecycle, Observers observers) {
        this.claims = claims;
        this.lifecycle = lifecycle;
        this.observers = observers;
    }

    Candidacy join(Name election, @Nullable LeadershipListener listener) {
        Campaign campaign;
        synchronized (this) {
            lifecycle.check();
            if (open.containsKey(election)) {
                throw new IllegalStateException(
                        "This member is already a candidate in the " + election + ". Close that candidacy first.");
            }
            campaign = new Campaign(
                    election,
                    claims,
                    Notifier.start(election.text(), listener, observers),
                    () -> open.remove(election));
            open.put(election, campaign);
        }
        campaign.start();
        return campaign;
    }

    /** Closes them all without waiting. The member must be closed, so that none can follow. */
    @SuppressWarnings("FutureReturnValueIgnored") // Leaving the domain waits for all claims.
    public synchronized void close() {
        open.values().forEach(Campaign::stop);
    }
}
