package dev.conclave;

import dev.conclave.DomainStatus.HeldLock;
import java.util.ArrayList;
import java.util.List;

/** Forgets dead holders in any engine, by taking their locks and unlocking them. */
final class DeadHolders {
    private DeadHolders() {}

    static boolean forget(Conclave member, String name) {
        FencedLock lock = member.lock(name);
        // Taking any other lock would need room for its name, and the domain may be full.
        return abandoned(member).contains(name) && takeAndUnlock(lock);
    }

    static List<String> forgetAll(Conclave member) {
        List<String> forgotten = new ArrayList<>();
        for (String name : abandoned(member)) {
            if (takeAndUnlock(member.lock(name))) {
                forgotten.add(name);
            }
        }
        return List.copyOf(forgotten);
    }

    private static List<String> abandoned(Conclave member) {
        return member.status().locks().stream()
                .filter(lock -> lock.holder().isEmpty())
                .map(HeldLock::name)
                .toList();
    }

    private static boolean takeAndUnlock(FencedLock lock) {
        if (!lock.tryLock()) {
            return false;
        }
        try {
            return lock.previousHolderDied();
        } finally {
            lock.unlock();
        }
    }
}
