package dev.conclave.spring.leadership;

import dev.conclave.Conclave;

/** A bean whose work outside the guarded methods needs a member to stay open after Spring would have closed it. */
public interface MemberUser {
    /** Runs {@code close} once this bean no longer needs the member. It does not wait for that. */
    void afterLastUse(Conclave member, Runnable close);
}
