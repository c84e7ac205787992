package dev.conclave.membership;

import dev.conclave.file.Proc;
import dev.conclave.file.ProcessStat;
import dev.conclave.format.Words;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;

/**
 * Names a process, for the one case where the signs of life say nothing: its socket's file is gone.
 *
 * @param startTime in clock ticks since boot, which tells the process from a later one with its PID
 * @param scope a hash of the PID namespace, time namespace and user. Only a process with the same one reads {@code
 *     /proc} the same way, and is sure to be shown this process there. Zero if unknown.
 * @param boot a hash of the kernel's boot id, or zero if unknown
 */
record ProcessIdentity(long pid, long startTime, long scope, long boot) {
    static final ProcessIdentity CURRENT = current();

    private static ProcessIdentity current() {
        long pid = ProcessHandle.current().pid();
        ProcessStat stat = ProcessStat.of(pid);
        String pidNamespace = Proc.link("self/ns/pid");
        OptionalLong user = Proc.userId();
        // A /proc that was mounted for another namespace shows other processes under our PIDs.
        boolean known = Proc.link("self").equals(Long.toString(pid))
                && !pidNamespace.isEmpty()
                && user.isPresent()
                && stat.exists();
        return new ProcessIdentity(
                pid,
                known ? stat.startTime() : 0,
                known ? hash(pidNamespace + Proc.link("self/ns/time") + user.getAsLong()) : 0,
                hash(Proc.read("sys/kernel/random/boot_id")));
    }

    /** Tells whether the process has certainly ended. */
    boolean isGone() {
        if (isOfEarlierBoot()) {
            return true;
        }
        if (scope == 0 || scope != CURRENT.scope) {
            return false;
        }
        ProcessStat stat = ProcessStat.of(pid);
        if (!stat.exists()) {
            // The read may have failed for another reason, such as a lack of descriptors.
            return Files.notExists(Path.of("/proc", Long.toString(pid)));
        }
        return stat.isZombie() || stat.startTime() != startTime;
    }

    boolean isOfEarlierBoot() {
        return boot != 0 && CURRENT.boot != 0 && boot != CURRENT.boot;
    }

    private static long hash(String text) {
        long hash = 0;
        for (long word : Words.pack(text.getBytes(StandardCharsets.UTF_8))) {
            hash = Words.mix(hash, word);
        }
        return hash;
    }
}
