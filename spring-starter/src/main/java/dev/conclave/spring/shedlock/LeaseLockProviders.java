package dev.conclave.spring.shedlock;

import dev.conclave.Conclave;
import dev.conclave.spring.LockProviderFactory;
import dev.conclave.spring.leadership.MemberUser;
import net.javacrumbs.shedlock.core.ExtensibleLockProvider;

/** Makes providers for the application's member, and keeps that open for their jobs. */
final class LeaseLockProviders implements LockProviderFactory, MemberUser {
    private final Conclave conclave;
    private final RunningJobs jobs = new RunningJobs();

    LeaseLockProviders(Conclave conclave) {
        this.conclave = conclave;
    }

    @Override
    public ExtensibleLockProvider create() {
        return new LeaseLockProvider(conclave, jobs);
    }

    @Override
    public void afterLastUse(Conclave member, Runnable close) {
        if (member.equals(conclave)) {
            jobs.afterLast(close);
        } else {
            close.run();
        }
    }
}
