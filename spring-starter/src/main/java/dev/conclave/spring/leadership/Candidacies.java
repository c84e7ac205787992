package dev.conclave.spring.leadership;

import dev.conclave.Candidacy;
import dev.conclave.Election;
import dev.conclave.Member;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ConfigurableApplicationContext;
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

    /** Stops after web servers, schedulers and plain lifecycle beans, all of which may be making guarded calls. */
    private static final int PHASE = -1024;

    private final ConfigurableApplicationContext context;
    private final GuardedWork work;
    private final Predicate<Member> isSelf;

    /** Its monitor guards the fields that are not volatile. Nothing waits or calls a listener under it. */
    private final Map<String, ManagedCandidacy> byElection = new LinkedHashMap<>();

    /** Null once the first join has had its results. */
    private @Nullable List<Runnable> afterFirstJoin = new ArrayList<>();

    private boolean ready;
    private boolean leaving;
    private volatile boolean running;
    private volatile boolean stoppedFromWithin;

    /** Completes when the elections are left. */
    private volatile CompletableFuture<Void> handOver = CompletableFuture.completedFuture(null);

    /** Completes when, besides, no guarded call runs. */
    private volatile CompletableFuture<Void> departure = CompletableFuture.completedFuture(null);

    Candidacies(ConfigurableApplicationContext context, GuardedWork work, Predicate<Member> isSelf, boolean joinEarly) {
        this.context = context;
        this.work = work;
        this.isSelf = isSelf;
        this.ready = joinEarly;
    }

    /** Returns this application's one candidacy in an election. */
    public Candidacy in(Election election) {
        ManagedCandidacy candidacy;
        synchronized (byElection) {
            candidacy =
                    byElection.computeIfAbsent(election.name(), name -> new ManagedCandidacy(election, this::publish));
        }
        joinIfDue();
        return candidacy;
    }

    /** Returns the candidacies by the names of their elections. */
    public Map<String, ManagedCandidacy> byElection() {
        synchronized (byElection) {
            return new LinkedHashMap<>(byElection);
        }
    }

    /** Tells whether the application has yet to join for the first time, or to learn who leads. */
    public boolean isStarting() {
        synchronized (byElection) {
            return afterFirstJoin != null;
        }
    }

    /** Runs a step as soon as the application is no longer {@linkplain #isStarting starting}. */
    public void afterFirstJoin(Runnable step) {
        synchronized (byElection) {
            if (afterFirstJoin != null) {
                afterFirstJoin.add(step);
                return;
            }
        }
        step.run();
    }

    private void publish(Object event) {
        if (context.isActive()) {
            context.publishEvent(event);
        }
    }

    @Override
    public boolean supportsEventType(Class<? extends ApplicationEvent> type) {
        return type == ApplicationReadyEvent.class || type == ContextRefreshedEvent.class;
    }

    /** Goes first, so that the application's own listeners for readiness can be {@code @LeaderOnly}. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public void onApplicationEvent(ApplicationEvent event) {
        if (meansReady(event)) {
            synchronized (byElection) {
                ready = true;
            }
            joinAll();
        }
    }

    /** Child contexts' events arrive here too. A context that no SpringApplication runs gets no ready event. */
    private boolean meansReady(ApplicationEvent event) {
        if (event instanceof ApplicationReadyEvent readyEvent) {
            return context.equals(readyEvent.getApplicationContext());
        }
        return context.equals(event.getSource()) && !context.containsLocalBean("springApplicationArguments");
    }

    private void joinAll() {
        if (!joinIfDue()) {
            return;
        }
        List<Runnable> steps;
        synchronized (byElection) {
            steps = afterFirstJoin == null ? List.of() : afterFirstJoin;
            afterFirstJoin = null;
        }
        steps.forEach(Runnable::run);
    }

    private boolean joinIfDue() {
        List<ManagedCandidacy> joined = new ArrayList<>();
        synchronized (byElection) {
            if (!ready || !running || leaving) {
                return false;
            }
            for (ManagedCandidacy candidacy : byElection.values()) {
                if (candidacy.join()) {
                    joined.add(candidacy);
                }
            }
        }
        joined.forEach(candidacy -> candidacy.awaitFirstResult(isSelf));
        return true;
    }

    @Override
    public void start() {
        departure.join();
        synchronized (byElection) {
            running = true;
            leaving = false;
            work.reopen();
        }
        joinAll();
    }

    /** Lets no more of a leader's work in, and leaves the elections when the last has ended. It does not wait. */
    void handOver() {
        synchronized (byElection) {
            if (!leaving) {
                leaving = true;
                work.inStartersTerms().close();
                handOver = inBackground(() -> {
                    work.inStartersTerms().awaitEnd();
                    all().forEach(ManagedCandidacy::leave);
                });
            }
        }
    }

    @Override
    public void stop() {
        beginDeparture().join();
    }

    @Override
    public void stop(Runnable callback) {
        beginDeparture().thenRun(callback).exceptionally(Candidacies::logFailure);
    }

    /** Returns what the caller can wait for. If it is guarded work or a listener, the departure waits for the caller. */
    private CompletableFuture<Void> beginDeparture() {
        synchronized (byElection) {
            running = false;
        }
        work.all().close();
        departure = inBackground(() -> {
            work.all().awaitEnd();
            handOver();
            handOver.join();
        });
        Thread caller = Thread.currentThread();
        stoppedFromWithin =
                work.all().isOnThisThread() || all().stream().anyMatch(ManagedCandidacy::isAnnouncingOnThisThread);
        return stoppedFromWithin ? inBackground(() -> work.all().awaitAllBut(caller)) : departure;
    }

    /** On a thread of its own, so that Spring's time limit for a shutdown phase applies. The result never fails. */
    private static CompletableFuture<Void> inBackground(Runnable step) {
        return CompletableFuture.runAsync(step, Candidacies::startThread).exceptionally(Candidacies::logFailure);
    }

    private static @Nullable Void logFailure(Throwable failure) {
        log.error("The application did not leave its elections in good order", failure);
        return null;
    }

    private static void startThread(Runnable task) {
        Thread thread = new Thread(task, "conclave-shutdown");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void destroy() {
        if (!departure.isDone()) {
            all().forEach(ManagedCandidacy::closeButKeepTerm);
            if (!stoppedFromWithin) {
                log.warn("Guarded work or a leadership listener has outlasted the shutdown. The terms and locks"
                        + " that it needs last until it returns or the process ends, so no other copy takes them yet."
                        + " Raise spring.lifecycle.timeout-per-shutdown-phase to give it longer.");
            }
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
        departure.thenRun(step).exceptionally(Candidacies::logFailure);
    }

    private List<ManagedCandidacy> all() {
        synchronized (byElection) {
            return List.copyOf(byElection.values());
        }
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    @Override
    public int getPhase() {
        return PHASE;
    }
}
