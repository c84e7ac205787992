package dev.conclave.spring;

import net.javacrumbs.shedlock.core.ExtensibleLockProvider;

/**
 * A bean that makes Conclave's provider for ShedLock, for an application that wraps it, as in a {@code
 * KeepAliveLockProvider}. The provider bean cannot serve there, since it backs off for the wrapper.
 */
public interface LockProviderFactory {
    /** Returns a provider whose locks are leases of this application's member. */
    ExtensibleLockProvider create();
}
