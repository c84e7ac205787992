package dev.conclave.spring.leadership;

import dev.conclave.Conclave;
import java.util.IdentityHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.availability.ApplicationAvailability;
import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.boot.availability.AvailabilityState;
import org.springframework.boot.availability.LivenessState;
import org.springframework.boot.availability.ReadinessState;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Keeps the application from being ready while a member has failed, and from being live while one is stuck. It takes back
 * only its own events, so what the application has said of itself stands.
 */
final class Availability {
    private static final Logger log = LoggerFactory.getLogger(Availability.class);

    /** Boot or the application may declare it ready at any time, as at the end of its start. */
    private static final long POLL_MILLIS = 50;

    private final ConfigurableApplicationContext context;

    /** Tells of each failed member whether it is stuck. Its monitor guards all state. */
    private final IdentityHashMap<Conclave, Boolean> failed = new IdentityHashMap<>();

    private boolean hasThread;

    Availability(ConfigurableApplicationContext context) {
        this.context = context;
    }

    void markFailed(Conclave member, boolean stuck) {
        synchronized (failed) {
            failed.put(member, stuck);
            if (!hasThread) {
                // The application's listeners run on it, and must not hold up the member's recovery.
                Thread thread = new Thread(this::report, "conclave-availability");
                thread.setDaemon(true);
                thread.start();
                hasThread = true;
            }
        }
    }

    void markWorking(Conclave member) {
        synchronized (failed) {
            failed.remove(member);
        }
    }

    private void report() {
        while (true) {
            boolean down;
            boolean stuck;
            synchronized (failed) {
                down = !failed.isEmpty();
                stuck = failed.containsValue(true);
            }
            publish(stuck, LivenessState.BROKEN, LivenessState.CORRECT);
            publish(down, ReadinessState.REFUSING_TRAFFIC, ReadinessState.ACCEPTING_TRAFFIC);
            synchronized (failed) {
                if ((!down && failed.isEmpty()) || !context.isActive()) {
                    hasThread = false;
                    return;
                }
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
        }
    }

    private <S extends Enum<S> & AvailabilityState> void publish(boolean isBad, S bad, S good) {
        try {
            ApplicationAvailability availability = context.isActive()
                    ? context.getBeanProvider(ApplicationAvailability.class).getIfUnique()
                    : null;
            AvailabilityChangeEvent<S> last =
                    availability == null ? null : availability.getLastChangeEvent(bad.getDeclaringClass());
            // Without an event, the state is the bad one already.
            if (last == null) {
                return;
            }
            if (isBad && last.getState() == good) {
                AvailabilityChangeEvent.publish(context, this, bad);
            } else if (!isBad && last.getState() == bad && last.getSource() instanceof Availability) {
                AvailabilityChangeEvent.publish(context, this, good);
            }
        } catch (RuntimeException e) {
            log.warn("Cannot change the application's availability", e);
        }
    }
}
