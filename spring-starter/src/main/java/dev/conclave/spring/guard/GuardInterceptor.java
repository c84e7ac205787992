package dev.conclave.spring.guard;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.spring.LockNotAcquiredException;
import dev.conclave.spring.fencing.Held;
import dev.conclave.spring.leadership.Candidacies;
import dev.conclave.spring.leadership.RunningWork;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.annotation.BeanFactoryAnnotationUtils;
import org.springframework.util.function.SingletonSupplier;

/** Runs a method under its {@link Guard}. It finds its beans late, as advice is created ahead of all ordinary beans. */
final class GuardInterceptor implements MethodInterceptor {
    private static final Logger log = LoggerFactory.getLogger(GuardInterceptor.class);

    private final GuardedMethods methods;
    private final ListableBeanFactory beans;
    private final Supplier<Conclave> conclave;
    private final Supplier<RunningWork> work;
    private final Map<String, Candidacy> candidacies = new ConcurrentHashMap<>();

    GuardInterceptor(GuardedMethods methods, ListableBeanFactory beans) {
        this.methods = methods;
        this.beans = beans;
        this.conclave = SingletonSupplier.of(() -> beans.getBean(Conclave.class));
        this.work = SingletonSupplier.of(() -> beans.getBean(RunningWork.class));
    }

    /** Finds all that a guard needs now, so that its election is joined, and no bean is looked up during shutdown. */
    void prepare(Guard guard) {
        Objects.requireNonNull(conclave.get());
        Objects.requireNonNull(work.get());
        if (guard.election() != null) {
            candidacy(guard.election());
        }
    }

    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        Class<?> targetClass = AopUtils.getTargetClass(Objects.requireNonNull(call.getThis()));
        Guard guard = methods.of(call.getMethod(), targetClass).orElseThrow();
        Candidacy candidacy = guard.election() == null ? null : candidacy(guard.election());
        if (candidacy != null && !candidacy.isLeader()) {
            return skip(guard, "this application does not lead");
        }
        Guard.Exclusion exclusion = guard.exclusion();
        if (exclusion == null) {
            return run(call, guard, candidacy, null);
        }
        FencedLock lock = conclave.get().lock(exclusion.name().nameFor(call.getArguments()));
        if (!acquire(lock, exclusion.waitFor(), guard)) {
            if (exclusion.skips()) {
                return skip(guard, "its lock is held");
            }
            throw new LockNotAcquiredException(
                    lock.name(),
                    guard.method() + "() did not run: the lock '" + lock.name() + "' was held" + byWhom(lock)
                            + " throughout its wait of " + exclusion.waitFor() + ". Try again, or raise waitFor.",
                    null);
        }
        try {
            return run(call, guard, candidacy, lock);
        } finally {
            lock.unlock();
        }
    }

    private @Nullable Object run(
            MethodInvocation call, Guard guard, @Nullable Candidacy candidacy, @Nullable FencedLock lock)
            throws Throwable {
        RunningWork running = work.get();
        if (candidacy == null) {
            running.begin();
        } else if (!running.tryBeginAsLeader(!Held.current().isNothing())) {
            return skip(guard, "this application is stopping");
        }
        try {
            // Asked again: the wait for the lock may have been long, and only now will a shutdown wait for this call.
            if (candidacy != null && (!candidacy.isLeader() || running.isAbandoned())) {
                return skip(guard, "this application no longer leads");
            }
            Held outer = Held.enter(
                    lock == null ? null : new Held.Lock(lock.fencingToken(), lock.previousHolderDied()),
                    candidacy == null ? null : candidacy.term());
            try {
                return call.proceed();
            } finally {
                outer.restore();
            }
        } finally {
            running.end();
        }
    }

    private static boolean acquire(FencedLock lock, @Nullable Duration waitFor, Guard guard) {
        try {
            if (waitFor != null) {
                return lock.tryLock(NANOSECONDS.convert(waitFor), NANOSECONDS);
            }
            lock.lockInterruptibly();
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new LockNotAcquiredException(
                    lock.name(),
                    guard.method() + "() did not run: its wait for the lock '" + lock.name() + "' was interrupted.",
                    e);
        }
    }

    private String byWhom(FencedLock lock) {
        return conclave.get().status().locks().stream()
                .filter(held -> held.name().equals(lock.name()))
                .flatMap(held -> held.holder().stream())
                .map(holder -> ", last by process " + holder.pid() + " on " + holder.host() + ",")
                .findAny()
                .orElse("");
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
        return beans.getBean(Candidacies.class).in(conclave.get().election(election));
    }
}
