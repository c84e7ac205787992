package dev.conclave.offheap.place.host.process;

import java.util.List;

/** One reading of {@code /proc/PID/stat}. Only {@link #exists} may be asked of a process that could not be read. */
public final class ProcessStat {
    // The fields' numbers in proc(5).
    private static final int STATE = 3;
    private static final int GROUP = 5;
    private static final int SESSION = 6;
    private static final int TERMINAL = 7;
    private static final int FOREGROUND_GROUP = 8;
    private static final int THREADS = 20;
    private static final int START_TIME = 22;
    private static final int MEMORY_SIZE = 23;
    private static final int START_OF_CODE = 26;

    private final List<String> fields;

    private ProcessStat(List<String> fields) {
        this.fields = fields;
    }

    public static ProcessStat of(long pid) {
        String line = Proc.read(pid + "/stat");
        // The command's name comes before the state, and may hold spaces and parentheses.
        return new ProcessStat(
                List.of(line.substring(line.lastIndexOf(')') + 1).strip().split(" ", -1)));
    }

    public boolean exists() {
        return fields.size() > START_OF_CODE - STATE;
    }

    /** Tells whether all its threads have ended, and it only waits for its parent to notice. */
    public boolean isZombie() {
        return field(STATE).equals("Z") && field(THREADS).equals("1");
    }

    /** Tells whether it is inside {@code execve}, where its environment reads as empty. */
    public boolean isLoadingProgram() {
        return !field(MEMORY_SIZE).equals("0") && field(START_OF_CODE).equals("0");
    }

    /** In clock ticks since boot. */
    public long startTime() {
        return Long.parseLong(field(START_TIME));
    }

    public long group() {
        return Long.parseLong(field(GROUP));
    }

    public long session() {
        return Long.parseLong(field(SESSION));
    }

    public boolean hasTerminal() {
        return !field(TERMINAL).equals("0");
    }

    /** Tells whether the keys of its terminal, such as Ctrl-C, signal it. */
    public boolean isInForeground() {
        return field(FOREGROUND_GROUP).equals(field(GROUP));
    }

    private String field(int number) {
        return fields.get(number - STATE);
    }
}
