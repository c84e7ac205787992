package dev.conclave.offheap.place.host.process;

import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.Words;
import dev.conclave.offheap.runtime.Classes;
import java.lang.invoke.MethodHandles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The processes that work under a member's locks, and whose life therefore counts as the member's: one <em>root</em>,
 * those in a session or process group that the root founded, and those that carry the {@link #marker} in their
 * environment. A descendant must shed both to get away.
 *
 * <p>They are found through {@code /proc}, so they protect nothing from a member in a PID namespace from which they
 * cannot be seen.
 */
public final class GuardedProcesses {
    /** The environment variable that lists the markers of all members that guard a process. */
    public static final String VARIABLE = "CONCLAVE_WARD";

    /** The kernel's limit on PIDs. */
    private static final int PID_BITS = 22;

    private static final int MAX_PASSES = 64;
    private static final long NONE = 0;

    enum Finding {
        INSIDE,
        OUTSIDE,
        /** It may have been inside, and have left a child that is not on the list. */
        ENDED,
        /** It shows no environment, which is also what a process does for a moment when it starts a program or ends. */
        BLANK,
        UNREADABLE
    }

    private final long rootPid;
    private final long rootStartTime;

    /** A hash of the namespaces in which the root's PID and start time mean something. */
    private final long view;

    private GuardedProcesses(long rootPid, long rootStartTime, long view) {
        this.rootPid = rootPid;
        this.rootStartTime = rootStartTime;
        this.view = view;
    }

    /** Tells whether there is a {@code /proc} that shows this process's own PID namespace. */
    public static boolean isSupported() {
        return Proc.showsOwnNamespace();
    }

    /** A child of this process and its descendants. It must start none until it is recorded in the member's slot. */
    public static GuardedProcesses rootedAt(long pid) {
        ProcessStat root = ProcessStat.of(pid);
        return new GuardedProcesses(pid, root.exists() ? root.startTime() : 0, currentView());
    }

    public static @Nullable GuardedProcesses read(Registers registers, int at) {
        long root = registers.read(at);
        return root == NONE
                ? null
                : new GuardedProcesses(root & ((1L << PID_BITS) - 1), root >>> PID_BITS, registers.read(at + 1));
    }

    public void write(Registers registers, int at) {
        registers.write(at + 1, view);
        registers.write(at, root());
    }

    public long rootPid() {
        return rootPid;
    }

    /** Initialises the classes that a search needs. */
    public static void warmUp() {
        Classes.initialize(MethodHandles.lookup(), Finding.class);
    }

    /** What the root must add to {@link #VARIABLE}. */
    public String marker() {
        return Long.toHexString(Words.mix(Words.mix(0, view), root()) | Long.MIN_VALUE);
    }

    /** Returns one of these processes, and nothing only if none is left. */
    public OptionalLong anyProcess() {
        ProcessStat root = ProcessStat.of(rootPid);
        if (view == currentView() && root.exists() && root.startTime() == rootStartTime && !root.isZombie()) {
            return OptionalLong.of(rootPid);
        }
        List<Long> found = new ArrayList<>();
        boolean conclusive = search(found);
        return conclusive && found.isEmpty()
                ? OptionalLong.empty()
                : OptionalLong.of(found.isEmpty() ? rootPid : found.get(0));
    }

    /** Lists the processes that can be found just now. */
    public List<Long> processes() {
        List<Long> found = new ArrayList<>();
        search(found);
        return found;
    }

    /**
     * Tells whether the search was conclusive. A process can fork and end between being listed and being read, so a
     * pass proves that none is left only if every newly listed process was still there, and is not one. It takes two such
     * passes in a row, because when PIDs wrap around, a child can be born behind a listing's cursor.
     */
    private boolean search(List<Long> found) {
        boolean sameView = view == currentView();
        ProcessStat root = ProcessStat.of(rootPid);
        // The kernel reuses a PID only once no session or group has that number.
        boolean numberIsOurs = sameView && (!root.exists() || root.startTime() == rootStartTime);
        Set<String> settled = new HashSet<>();
        Set<String> blank = new HashSet<>();
        boolean wasConclusive = false;
        for (int pass = 0; pass < MAX_PASSES; pass++) {
            List<String> listed = Proc.numbered("");
            // An empty list from a /proc that is there shows a lack of descriptors.
            boolean conclusive = !listed.isEmpty() || !isSupported();
            for (String pid : listed) {
                if (settled.contains(pid)) {
                    continue;
                }
                Finding finding = examine(Long.parseLong(pid), sameView, numberIsOurs);
                if (finding == Finding.INSIDE) {
                    found.add(Long.parseLong(pid));
                }
                if (finding != Finding.UNREADABLE && (finding != Finding.BLANK || !blank.add(pid))) {
                    settled.add(pid);
                }
                conclusive &= finding != Finding.ENDED && settled.contains(pid);
            }
            if ((conclusive && wasConclusive) || !found.isEmpty()) {
                return true;
            }
            wasConclusive = conclusive;
        }
        return false;
    }

    private Finding examine(long pid, boolean sameView, boolean numberIsOurs) {
        ProcessStat stat = ProcessStat.of(pid);
        if (!stat.exists()) {
            return Files.isReadable(Path.of("/proc", Long.toString(pid), "stat")) ? Finding.UNREADABLE : Finding.ENDED;
        }
        if (sameView && stat.startTime() < rootStartTime) {
            return Finding.OUTSIDE;
        }
        if (stat.isZombie()) {
            return Finding.ENDED;
        }
        if (numberIsOurs && (pid == rootPid || stat.session() == rootPid || stat.group() == rootPid)) {
            return Finding.INSIDE;
        }
        String environment = Proc.read(pid + "/environ");
        if (environment.isEmpty()) {
            ProcessStat now = ProcessStat.of(pid);
            return !now.exists() ? Finding.ENDED : now.isLoadingProgram() ? Finding.UNREADABLE : Finding.BLANK;
        }
        return environment.contains(marker()) ? Finding.INSIDE : Finding.OUTSIDE;
    }

    private long root() {
        return rootStartTime << PID_BITS | rootPid;
    }

    private static long currentView() {
        return isSupported()
                ? Words.mix(
                        Words.mix(0, Proc.link("self/ns/pid").hashCode()),
                        Proc.link("self/ns/time").hashCode())
                : NONE;
    }
}
