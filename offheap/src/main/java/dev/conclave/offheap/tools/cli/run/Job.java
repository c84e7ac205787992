package dev.conclave.offheap.tools.cli.run;

import java.io.IOException;
import java.util.List;
import java.util.Map;

/** The command of a {@code run}, with the processes that it starts. */
interface Job {
    /** Starts the command, with these variables added to its environment. Their values need no quoting. */
    Process start(Map<String, String> variables) throws IOException;

    /** Gives up a job that was never started. */
    void cancel();

    /** Tells whether any of its processes may still run. */
    boolean isRunning();

    /** Lists the processes that can be found. */
    List<Long> processes();

    /** Tells whether a terminal's signals reach the command without help. */
    boolean sharesProcessGroup();
}
