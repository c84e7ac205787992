package dev.conclave.spring.leadership;

import dev.conclave.Conclave;
import dev.conclave.FailureListener;
import dev.conclave.spring.zookeeper.Ensembles;
import java.util.IdentityHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;

/** When a member fails, makes the application unavailable, and lets the member go only after the leader's work. */
public final class FailureResponse implements SmartInitializingSingleton, DisposableBean {
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private final ConfigurableListableBeanFactory beans;
    private final GuardedWork work;
    private final Candidacies candidacies;
    private final Availability availability;
    private final IdentityHashMap<Conclave, FailureListener> watched = new IdentityHashMap<>();

    FailureResponse(ConfigurableApplicationContext context, GuardedWork work, Candidacies candidacies) {
        this.beans = context.getBeanFactory();
        this.work = work;
        this.candidacies = candidacies;
        this.availability = new Availability(context);
    }

    /** Call it before any work relies on the member. */
    public void watch(Conclave member) {
        if (Ensembles.isMember(member)) {
            // It can hold back no successor, and an outage that all copies share should not take all out of service.
            return;
        }
        synchronized (watched) {
            if (!watched.containsKey(member)) {
                FailureListener listener = new Listener(member);
                member.addFailureListener(listener);
                watched.put(member, listener);
            }
        }
    }

    @Override
    public void afterSingletonsInstantiated() {
        beans.getBeanProvider(Conclave.class).ifUnique(this::watch);
        for (String name : beans.getBeanNamesForType(Conclave.class, false, false)) {
            // Not getBean, which would open a lazy one.
            if (beans.getSingleton(name) instanceof Conclave member) {
                watch(member);
            }
        }
    }

    /** A member may outlive this context, and work may outlast its shutdown. */
    @Override
    public void destroy() {
        candidacies.afterDeparture(() -> {
            synchronized (watched) {
                watched.forEach(Conclave::removeFailureListener);
            }
        });
    }

    private static void await(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            // A set flag would keep it from sleeping, and giving up would end a term under running work.
            Thread.interrupted();
            LockSupport.parkNanos(POLL_NANOS);
        }
    }

    private final class Listener implements FailureListener {
        private final Conclave member;

        Listener(Conclave member) {
            this.member = member;
        }

        @Override
        public void failed(String reason) {
            availability.markFailed(member, false);
            await(work::isOnlyLeadersAtWork);
            for (ManagedCandidacy candidacy : candidacies.byElection().values()) {
                await(candidacy::endFailedTerm);
            }
        }

        @Override
        public void stuck(String reason) {
            availability.markFailed(member, true);
        }

        @Override
        public void rejoined() {
            availability.markWorking(member);
        }
    }
}
