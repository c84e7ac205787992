package dev.conclave.offheap.tools.cli.run;

import dev.conclave.Conclave;
import dev.conclave.offheap.names.Kind;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.tools.cli.console.ExitCode;
import dev.conclave.offheap.tools.cli.console.Stderr;
import dev.conclave.offheap.tools.cli.console.ToolMember;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/**
 * The {@code run} command.
 *
 * @param kind a lock or an election
 * @param busyCode the exit code for when the time runs out
 */
public record Run(Conclave.Builder builder, Kind kind, String name, Duration timeout, int busyCode, Command command) {
    public int execute() throws IOException, InterruptedException {
        Name checked = new Name(kind, name);
        Supervisor supervisor = new Supervisor();
        Signals.catchAll(supervisor::receive);
        ToolMember member = new ToolMember(builder);
        Claim claim = kind == Kind.LOCK ? new Claim.OfLock(member, name) : new Claim.OfElection(member, name);
        Job job = null;
        Process process = null;
        try {
            job = prepare(member);
            Optional<Map<String, String>> granted = claim.acquire(timeout);
            if (granted.isEmpty()) {
                Stderr.remark("Gave up on the " + checked + " of " + member.domain() + ": " + claim.obstacle());
                return busyCode;
            }
            try {
                process = supervisor.start(job, granted.get());
            } catch (IOException e) {
                Stderr.say(String.valueOf(e.getMessage()));
                return ExitCode.NOT_FOUND;
            }
        } catch (InterruptedException signalled) {
            return supervisor.signalledExitCode();
        } finally {
            if (process == null) {
                if (job != null) {
                    job.cancel();
                }
                leave(claim, member);
            }
        }
        // No finally: if this fails, the wrapper must end as a killed one does, and leave the lock with its command.
        int exitCode = supervisor.await(job, process, member.lifecycle());
        leave(claim, member);
        return exitCode;
    }

    private Job prepare(ToolMember member) throws IOException {
        if (GuardedJob.isPossible()) {
            return new GuardedJob(member, command);
        }
        if (System.getProperty("os.name").equals("Linux")) {
            Stderr.say("Without /bin/sh and this PID namespace's own /proc, the command is not protected if this"
                    + " process is killed.");
        }
        return new PlainJob(command.words());
    }

    private static void leave(Claim claim, ToolMember member) {
        claim.release();
        member.conclave().close();
    }
}
