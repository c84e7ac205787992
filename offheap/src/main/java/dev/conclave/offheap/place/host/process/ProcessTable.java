package dev.conclave.offheap.place.host.process;

import dev.conclave.offheap.format.ProcessIdentity;
import dev.conclave.offheap.format.Words;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * What this process can prove about others from {@code /proc}. Each member reads its own, because a JVM that was restored
 * from a snapshot is no longer the process that it was.
 */
public final class ProcessTable {
    public enum Finding {
        RUNNING,
        ENDED,
        UNKNOWN
    }

    /** A scope has a hash of the user and group in these bits, and one of the PID and time namespaces above. */
    private static final long CREDENTIALS = (1L << 24) - 1;

    private static final long UNKNOWN_SCOPE = 0;

    private final ProcessIdentity self;

    /**
     * The scope that release 0.1.0 would record for this process. Ours differs on purpose: that release takes a hidden
     * process of its own scope for a dead one.
     */
    private final long firstReleaseScope;

    public ProcessTable() {
        long pid = ProcessHandle.current().pid();
        ProcessStat stat = ProcessStat.of(pid);
        String pidNamespace = Proc.link("self/ns/pid");
        String namespaces = pidNamespace + Proc.link("self/ns/time");
        long user = Proc.userId().orElse(-1);
        long group = Proc.groupId().orElse(-1);
        boolean known = Proc.showsOwnNamespace() && !pidNamespace.isEmpty() && user >= 0 && group >= 0 && stat.exists();
        long scope = (hash(namespaces) & ~CREDENTIALS) | (hash(user + ":" + group) & CREDENTIALS);
        self = new ProcessIdentity(
                pid, known ? stat.startTime() : 0, known ? scope : UNKNOWN_SCOPE, (int) hash(Proc.bootId()));
        firstReleaseScope = known ? hash(namespaces + user) : UNKNOWN_SCOPE;
    }

    public ProcessIdentity self() {
        return self;
    }

    public Finding find(ProcessIdentity process) {
        if (isOfEarlierBoot(process)) {
            return Finding.ENDED;
        }
        if (!shares(process, ~CREDENTIALS) || !Proc.showsOwnNamespace()) {
            return Finding.UNKNOWN;
        }
        ProcessStat stat = ProcessStat.of(process.pid());
        if (stat.exists()) {
            return stat.isZombie() || stat.startTime() != process.startTime() ? Finding.ENDED : Finding.RUNNING;
        }
        // The read may have failed for another reason, such as a lack of descriptors. And equal credentials do not
        // lift hidepid from a JVM with file capabilities, or one that a security module shields.
        return Files.notExists(Path.of("/proc", Long.toString(process.pid()))) && !Proc.mayHideProcesses()
                ? Finding.ENDED
                : Finding.UNKNOWN;
    }

    public boolean isOfEarlierBoot(ProcessIdentity process) {
        return process.boot() != 0 && self.boot() != 0 && process.boot() != self.boot();
    }

    /** Tells whether the children of a process could run in sight of {@code /proc}, and yet be hidden by it. */
    public boolean mayHideChildrenOf(ProcessIdentity process) {
        return Proc.showsOwnNamespace() && !shares(process, CREDENTIALS) && Proc.mayHideProcesses();
    }

    private boolean shares(ProcessIdentity process, long partOfScope) {
        return process.scope() != UNKNOWN_SCOPE
                && self.scope() != UNKNOWN_SCOPE
                && (((process.scope() ^ self.scope()) & partOfScope) == 0 || process.scope() == firstReleaseScope);
    }

    /** It is zero for the empty text. */
    private static long hash(String text) {
        long hash = 0;
        for (long word : Words.pack(text.getBytes(StandardCharsets.UTF_8))) {
            hash = Words.mix(hash, word);
        }
        return hash;
    }
}
