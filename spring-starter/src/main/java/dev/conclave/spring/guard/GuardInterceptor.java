package dev.conclave.spring.guard;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.spring.fencing.Held;
import dev.conclave.spring.fencing.Token;
import dev.conclave.spring.leadership.Candidacies;
import dev.conclave.spring.leadership.FailureResponse;
import dev.conclave.spring.leadership.GuardedWork;
import dev.conclave.spring.leadership.ManagedCandidacy;
import dev.conclave.spring.lockname.LockNameTemplate;
import dev.conclave.spring.lockname.LockTemplates;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.annotation.BeanFactoryAnnotationUtils;
import org.springframework.util.function.SingletonSupplier;

/** Runs a method under its {@link Guard}. It finds its beans late, as advice is created ahead of all ordinary beans. */
final class GuardInterceptor implements MethodInterceptor {
    private static final Logger log = LoggerFactory.getLogger(GuardInterceptor.class);

    private record Grant(Held.Lock held, Runnable release) {}

    /** As a resource, what it throws does not hide the method's own exception. */
    private interface Ending extends AutoCloseable {
        @Override
        void close();
    }

    private final GuardedMethods methods;
    private final ListableBeanFactory beans;
    private final Supplier<Conclave> conclave;
    private final Supplier<GuardedWork> work;
    private final Supplier<Candidacies> elections;
    private final MissedRuns missedRuns;
    private final LockTemplates templates;
    private final Set<String> warnedOf = ConcurrentHashMap.newKeySet();
    private final Map<String, Candidacy> candidacies = new ConcurrentHashMap<>();

    GuardInterceptor(
            GuardedMethods methods, MissedRuns missedRuns, LockTemplates templates, ListableBeanFactory beans) {
        this.methods = methods;
        this.missedRuns = missedRuns;
        this.templates = templates;
        this.beans = beans;
        this.conclave = SingletonSupplier.of(() -> beans.getBean(Conclave.class));
        this.work = SingletonSupplier.of(() -> beans.getBean(GuardedWork.class));
        this.elections = SingletonSupplier.of(() -> beans.getBean(Candidacies.class));
    }

    /** Finds all that a guard needs now, so that its election is joined, and no bean is looked up during shutdown. */
    void prepare(Guard guard) {
        beans.getBean(FailureResponse.class).watch(Objects.requireNonNull(conclave.get()));
        Objects.requireNonNull(work.get());
        Objects.requireNonNull(elections.get());
        if (guard.election() != null) {
            candidacy(guard.election());
        }
        if (guard.exclusion() != null) {
            LockNameTemplate name = guard.exclusion().name();
            // A handle costs nothing, and the member knows which names it takes.
            name.fixedName().ifPresent(conclave.get()::lock);
            templates.add(name, guard.exclusion().permits());
        }
    }

    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        Class<?> targetClass = AopUtils.getTargetClass(Objects.requireNonNull(call.getThis()));
        Guard guard = methods.of(call.getMethod(), targetClass);
        Candidacy candidacy = guard.election() == null ? null : candidacy(guard.election());
        if (candidacy != null) {
            // Read first, or a call that just precedes the join would be taken for a follower's.
            boolean starting = elections.get().isStarting();
            if (!candidacy.isLeader()) {
                return starting
                        ? skipWhileStarting(call, guard, candidacy)
                        : skip(guard, "this application does not lead");
            }
            if (guard.scheduler() != null && call instanceof ProxyMethodInvocation scheduled) {
                missedRuns.beforeRun(scheduled);
            }
        }
        Guard.Exclusion exclusion = guard.exclusion();
        if (exclusion == null) {
            return run(call, guard, candidacy, null);
        }
        NamedLock lock =
                new NamedLock(conclave.get(), exclusion.name().nameFor(call.getArguments()), exclusion.permits());
        if (exclusion.completion() == Completion.RETURN) {
            return runExclusively(call, guard, exclusion, candidacy, lock);
        }
        Supplier<DeferredCall> calls = () -> new DeferredCall(
                ((ProxyMethodInvocation) call).invocableClone(),
                guard.method(),
                exclusion,
                lock,
                work.get(),
                templates);
        return exclusion.completion() == Completion.STAGE
                ? calls.get().asStage(guard.resultOfSkipping())
                : GuardedPublisher.of(exclusion.completion(), calls);
    }

    @SuppressWarnings("try") // The resources are there only to be closed.
    private @Nullable Object runExclusively(
            MethodInvocation call,
            Guard guard,
            Guard.Exclusion exclusion,
            @Nullable Candidacy candidacy,
            NamedLock lock)
            throws Throwable {
        Nesting outer = Nesting.current();
        Nesting.Call holder = outer.holderOf(lock);
        if (holder != null && !holder.canBeReentered()) {
            throw lock.nested(guard.method());
        }
        if (holder != null && lock.isSemaphore()) {
            try (Ending check = holder.held().token()::requireNotLost) {
                return run(call, guard, candidacy, holder.held());
            }
        }
        Optional<Grant> grant = templates.during(exclusion.name(), () -> acquire(lock, exclusion.waitFor(), guard));
        if (grant.isEmpty()) {
            if (exclusion.skips()) {
                return skip(guard, "its lock is held");
            }
            throw lock.timedOut(guard.method(), exclusion.waitFor());
        }
        Nesting.Call own = new Nesting.Call(lock, grant.get().held(), Thread.currentThread());
        try (Ending release = () -> {
            own.end();
            outer.install();
            templates.during(exclusion.name(), () -> {
                grant.get().release().run();
                return true;
            });
        }) {
            outer.and(List.of(own)).install();
            return run(call, guard, candidacy, own.held());
        }
    }

    @SuppressWarnings("try")
    private @Nullable Object run(
            MethodInvocation call, Guard guard, @Nullable Candidacy candidacy, Held.@Nullable Lock lock)
            throws Throwable {
        GuardedWork running = work.get();
        if (!running.tryBegin(candidacy)) {
            return skip(guard, "this application is stopping or resigning");
        }
        try {
            // Asked again: the wait for the lock may have been long, and only now will a shutdown wait for this call.
            Token term = candidacy == null ? null : Term.of(candidacy, conclave.get(), guard.method());
            if (candidacy != null && (term == null || running.isAbandoned())) {
                return skip(guard, "this application no longer leads");
            }
            if (lock != null) {
                // A lock that is lost already must not let the method begin.
                lock.token().requireNotLost();
            }
            Held outer = Held.enter(lock, term);
            try (Ending check = term == null ? null : term::requireNotLost) {
                return call.proceed();
            } finally {
                outer.restore();
            }
        } finally {
            running.end(candidacy);
        }
    }

    private static Optional<Grant> acquire(NamedLock named, @Nullable Duration waitFor, Guard guard) {
        try {
            return named.isSemaphore() ? takePermit(named, waitFor) : lock(named, waitFor);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw named.interrupted(guard.method(), e);
        }
    }

    private static Optional<Grant> takePermit(NamedLock semaphore, @Nullable Duration waitFor)
            throws InterruptedException {
        try {
            return semaphore.tryHold(waitFor).map(permit -> new Grant(Held.Lock.of(permit), permit::close));
        } catch (CancellationException e) {
            throw e.getCause() instanceof InterruptedException cause ? cause : new InterruptedException();
        }
    }

    /** The lock belongs to the thread, so that the method may also lock it by hand. */
    @SuppressWarnings("LockNotBeforeTry") // The grant unlocks it.
    private static Optional<Grant> lock(NamedLock named, @Nullable Duration waitFor) throws InterruptedException {
        FencedLock lock = named.member().lock(named.name());
        if (waitFor == null) {
            lock.lockInterruptibly();
        } else if (!lock.tryLock(NANOSECONDS.convert(waitFor), NANOSECONDS)) {
            return Optional.empty();
        }
        try {
            Held.Lock held = named.isRemote()
                    ? new Held.Lock(lock::fencingToken, lock.previousHolderDied(), 0)
                    : new Held.Lock(lock.fencingToken(), lock.previousHolderDied());
            return Optional.of(new Grant(held, lock::unlock));
        } catch (RuntimeException | Error e) {
            lock.unlock();
            throw e;
        }
    }

    private @Nullable Object skipWhileStarting(MethodInvocation call, Guard guard, Candidacy candidacy) {
        boolean repeats = guard.scheduler() != null
                && call instanceof ProxyMethodInvocation scheduled
                && missedRuns.repeatAfterJoin(scheduled, guard.scheduler());
        if (!repeats && candidacy instanceof ManagedCandidacy && warnedOf.add(guard.method())) {
            log.warn(
                    "Skipped {}(), since it is @LeaderOnly and this application has not joined its elections yet."
                            + " Call it from a listener for ApplicationReadyEvent or LeadershipEvent.Gained."
                            + " To lead in runners and start-up listeners too, set conclave.join-early=true.",
                    guard.method());
        }
        return skip(guard, "this application is starting");
    }

    private static @Nullable Object skip(Guard guard, String reason) {
        log.debug("Skipped {}(): {}", guard.method(), reason);
        return guard.resultOfSkipping();
    }

    private Candidacy candidacy(String election) {
        // Not computeIfAbsent: creating a bean may call another guarded method.
        Candidacy candidacy = candidacies.get(election);
        if (candidacy == null) {
            candidacy = findCandidacy(election);
            candidacies.put(election, candidacy);
        }
        return candidacy;
    }

    private Candidacy findCandidacy(String election) {
        if (election.isEmpty()) {
            return beans.getBean(Candidacy.class);
        }
        if (!BeanFactoryAnnotationUtils.qualifiedBeansOfType(beans, Candidacy.class, election)
                .isEmpty()) {
            return BeanFactoryAnnotationUtils.qualifiedBeanOfType(beans, Candidacy.class, election);
        }
        return elections.get().in(conclave.get().election(election));
    }
}
