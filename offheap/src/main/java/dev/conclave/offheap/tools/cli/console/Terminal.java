package dev.conclave.offheap.tools.cli.console;

import dev.conclave.offheap.place.host.process.Proc;
import dev.conclave.offheap.place.host.process.ProcessStat;

/** What Linux tells of this process's terminal. Elsewhere there seems to be none. */
public final class Terminal {
    private static final int STDOUT = 1;

    private Terminal() {}

    public static boolean canRedraw() {
        return isAt(STDOUT) && !"dumb".equals(System.getenv("TERM"));
    }

    /** Tells whether a standard stream is a terminal, which a child could not control from a session of its own. */
    public static boolean isInUse() {
        ProcessStat self = self();
        return self.exists() && self.hasTerminal() && (isAt(0) || isAt(STDOUT) || isAt(2));
    }

    public static boolean isInput() {
        return isAt(0);
    }

    public static boolean isInForeground() {
        ProcessStat self = self();
        return self.exists() && self.isInForeground();
    }

    private static boolean isAt(int descriptor) {
        String device = Proc.link("self/fd/" + descriptor);
        return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty") || device.equals("/dev/console");
    }

    private static ProcessStat self() {
        return ProcessStat.of(ProcessHandle.current().pid());
    }
}
