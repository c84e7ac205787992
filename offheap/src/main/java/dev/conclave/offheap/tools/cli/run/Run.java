package dev.conclave.offheap.tools.cli.run;

import dev.conclave.Conclave;
import dev.conclave.LockLostException;
import dev.conclave.offheap.tools.cli.console.ExitCode;
import dev.conclave.offheap.tools.cli.console.Stderr;
import dev.conclave.offheap.tools.cli.console.ToolMember;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The {@code run} command.
 *
 * @param busyCode the exit code for when the time runs out
 */
public record Run(Conclave.Builder builder, Target target, Duration timeout, int busyCode, Command command) {
    public int execute() throws IOException, InterruptedException {
        Supervisor supervisor = new Supervisor();
        Signals.catchAll(supervisor::receive);
        ToolMember member = ToolMember.open(builder);
        Claim claim = target.claimFor(member);
        Tenure tenure = new Tenure(member, claim);
        Job job = null;
        Process process = null;
        try {
            job = prepare(member);
            Optional<Map<String, String>> granted = claim.acquire(timeout);
            if (granted.isEmpty() && claim.isAlreadyDone()) {
                Stderr.remark("Nothing to do: the " + target + " of " + member.domain() + " is done.");
                return ExitCode.OK;
            }
            if (granted.isEmpty()) {
                member.requireAnswer();
                Stderr.remark("Gave up on the " + target + " of " + member.domain() + ": " + claim.obstacle());
                return busyCode;
            }
            if (!tenure.awaitBeginning()) {
                throw new LockLostException("The command was not started. " + tenure.whyEnded());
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
                leave(claim, member, false);
            }
        }
        // No finally: if this fails, the wrapper must end as a killed one does, and leave the lock with its command.
        OptionalInt ended = supervisor.await(job, process, tenure);
        int exitCode = ended.orElse(ExitCode.LOST);
        // A session that has survived is left to expire, so that the next holder is told that the work was cut short.
        if (ended.isPresent() || !member.canExpire()) {
            leave(claim, member, exitCode == ExitCode.OK);
        }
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

    private static void leave(Claim claim, ToolMember member, boolean commandSucceeded) {
        claim.release(commandSucceeded);
        member.close();
    }
}
