package dev.conclave.spring.leadership;

import dev.conclave.Candidacy;
import dev.conclave.Election;
import dev.conclave.spring.LeaderOnly;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.context.event.SmartApplicationListener;

/**
 * Joins the application's elections once it is ready, and leaves them when it stops. A context may start again, as a
 * cached test context does after a pause.
 *
 * <p>Spring waits only so long for a stop, and then destroys the beans. Closing a candidacy would end a term under
 * running work, so the starter's are closed here, after the departure. {@code DeferredClosing} sees to the other beans.
 */
public final class Candidacies implements SmartLifecycle, SmartApplicationListener, DisposableBean {
    private static final Logger log = LoggerFactory.getLogger(Candidacies.class);

    /** Stops after web servers, schedulers and plain lifecycle beans, all of which may be doing a leader's work. */
    private static final int PHASE = -1024;

    private final ApplicationContext context;
    private final RunningWork work;
    private final Map<String, ManagedCandidacy> byElection = new LinkedHashMap<>();
    private boolean ready;
    private boolean running;
    private volatile CompletableFuture<Void> departure = CompletableFuture.completedFuture(null);

    Candidacies(ApplicationContext context, RunningWork work) {
        this.context = context;
        this.work = work;
    }

    /** Returns this application's one candidacy in an election. */
    public synchronized Candidacy in(Election election) {
        ManagedCandidacy candidacy =
                byElection.computeIfAbsent(election.name(), name -> new ManagedCandidacy(election, context));
        joinIfDue();
        return candidacy;
    }

    @Override
    public boolean supportsEventType(Class<? extends ApplicationEvent> type) {
        return type == ApplicationReadyEvent.class || type == ContextRefreshedEvent.class;
    }

    /** Goes first, so that the application's own listeners for readiness can be {@link LeaderOnly}. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public synchronized void onApplicationEvent(ApplicationEvent event) {
        if (meansReady(event)) {
            ready = true;
            joinIfDue();
        }
    }

    /** Child contexts' events arrive here too. A context that no SpringApplication runs gets no ready event. */
    private boolean meansReady(ApplicationEvent event) {
        if (event instanceof ApplicationReadyEvent readyEvent) {
            return context.equals(readyEvent.getApplicationContext());
        }
        return context.equals(event.getSource()) && !context.containsLocalBean("springApplicationArguments");
    }

    private void joinIfDue() {
        if (ready && running) {
            byElection.values().forEach(ManagedCandidacy::join);
        }
    }

    @Override
    public void start() {
        departure.join();
        synchronized (this) {
            running = true;
            work.reopen();
            joinIfDue();
        }
    }

    @Override
    public void stop() {
        stop(() -> {});
        departure.join();
    }

    /** Leaves on a thread of its own, so that Spring's time limit for a shutdown phase applies. */
    @Override
    public synchronized void stop(Runnable callback) {
        running = false;
        departure = work.drain().thenRunAsync(() -> all().forEach(ManagedCandidacy::leave), Candidacies::startThread);
        afterDeparture(callback);
    }

    private static void startThread(Runnable task) {
        Thread thread = new Thread(task, "conclave-shutdown");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void destroy() {
        if (!departure.isDone()) {
            log.warn("Guarded work or a leadership listener has outlasted the shutdown. This application's terms"
                    + " last until it returns or the process ends, so no other copy takes over yet."
                    + " Raise spring.lifecycle.timeout-per-shutdown-phase to give it longer.");
            all().forEach(ManagedCandidacy::closeButKeepTerm);
        }
        afterDeparture(() -> all().forEach(ManagedCandidacy::close));
    }

    /** Tells whether work may still rely on a candidacy of the application's own. A follower is not kept, lest it win. */
    boolean mustKeep(Candidacy own) {
        if (departure.isDone()) {
            return false;
        }
        // First, so that no work begins in a term that starts after the check.
        work.abandon();
        return own.isLeader();
    }

    /** Runs a step at once if no departure is under way, and otherwise when it has ended, well or not. */
    void afterDeparture(Runnable step) {
        departure.whenComplete((nothing, failure) -> step.run()).exceptionally(failure -> {
            log.error("The application did not leave its elections in good order", failure);
            return null;
        });
    }

    private synchronized List<ManagedCandidacy> all() {
        return List.copyOf(byElection.values());
    }

    @Override
    public synchronized boolean isRunning() {
        return running;
    }

    @Override
    public int getPhase() {
        return PHASE;
    }
}
