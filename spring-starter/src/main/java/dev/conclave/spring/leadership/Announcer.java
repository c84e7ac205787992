package dev.conclave.spring.leadership;

import dev.conclave.Candidacy;
import dev.conclave.LeadershipListener;
import dev.conclave.spring.LeadershipEvent;
import java.util.function.LongConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationEventPublisher;

/** Turns one stay in an election into events. It holds no monitor while the application's listeners run. */
final class Announcer implements LeadershipListener {
    private static final Logger log = LoggerFactory.getLogger(Announcer.class);

    private final Candidacy source;
    private final String election;
    private final ApplicationEventPublisher events;
    private final LongConsumer beforeGained;
    private final RunningWork listeners = new RunningWork();

    /** The term that the listeners believe to last, or zero. */
    private volatile long announcedTerm;

    private volatile long lastRevoked;

    Announcer(Candidacy source, String election, ApplicationEventPublisher events, LongConsumer beforeGained) {
        this.source = source;
        this.election = election;
        this.events = events;
        this.beforeGained = beforeGained;
    }

    @Override
    public void elected(long term) {
        unlessFinished(() -> {
            beforeGained.accept(term);
            announcedTerm = term;
            publish(new LeadershipEvent.Gained(source, election, term));
        });
    }

    @Override
    public void revoked(long term) {
        unlessFinished(this::announceLoss);
        lastRevoked = term;
    }

    /** Tells whether the listeners know that all terms up to this one have ended, and have returned. */
    boolean hasWoundDown(long term) {
        // In this order: a loss counts as running work before it clears the term.
        return lastRevoked >= term && announcedTerm == 0 && listeners.isIdle();
    }

    /** Ends the announced term, and waits for the listeners. They get a thread, since one may call {@code System.exit}. */
    void finish() {
        listeners.close();
        listeners.awaitEnd();
        listeners.beginOn("conclave-shutdown-listener", this::announceLoss);
        listeners.awaitEnd();
    }

    boolean isAnnouncingOnThisThread() {
        return listeners.isOnThisThread();
    }

    private void unlessFinished(Runnable announcement) {
        if (listeners.tryBegin()) {
            try {
                announcement.run();
            } finally {
                listeners.end();
            }
        }
    }

    private void announceLoss() {
        long term = announcedTerm;
        if (term != 0) {
            announcedTerm = 0;
            publish(new LeadershipEvent.Lost(source, election, term));
        }
    }

    private void publish(LeadershipEvent event) {
        try {
            events.publishEvent(event);
        } catch (Throwable e) {
            log.error("A listener failed on {}", event, e);
        }
    }
}
