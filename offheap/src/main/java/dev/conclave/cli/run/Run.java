package dev.conclave.cli.run;

import dev.conclave.cli.console.ExitCode;
import dev.conclave.cli.console.Stderr;
import dev.conclave.directory.Kind;
import dev.conclave.directory.Name;
import dev.conclave.member.DomainMember;
import dev.conclave.member.MemberBuilder;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;

/**
 * The {@code run} command.
 *
 * @param kind a lock or an election
 * @param busyCode the exit code for when the time runs out
 */
public record Run(MemberBuilder builder, Kind kind, String name, Duration timeout, int busyCode, List<String> command) {
    public int execute() throws IOException, InterruptedException {
        Name checked = new Name(kind, name);
        Supervisor supervisor = new Supervisor();
        Signals.catchAll(supervisor::receive);
        DomainMember member = builder.open();
        Claim claim = kind == Kind.LOCK ? new Claim.OfLock(member, name) : new Claim.OfElection(member, name);
        Job job = null;
        Process process = null;
        try {
            job = prepare(member);
            OptionalLong granted = claim.acquire(timeout);
            if (granted.isEmpty()) {
                Stderr.say("Gave up on the " + checked + " of "
                        + member.membership().paths() + ": " + claim.obstacle());
                return busyCode;
            }
            try {
                process = supervisor.start(job, claim.variable(), granted.getAsLong());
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
        // No finally: if this fails, the wrapper must end as a killed one does, and leave the lock with its ward.
        int exitCode = supervisor.await(job, process, member.membership().lifecycle());
        leave(claim, member);
        return exitCode;
    }

    private Job prepare(DomainMember member) throws IOException {
        if (GuardedJob.isPossible()) {
            return new GuardedJob(member.membership(), command);
        }
        if (System.getProperty("os.name").equals("Linux")) {
            Stderr.say("Without /bin/sh and this PID namespace's own /proc, the command is not protected if this"
                    + " process is killed.");
        }
        return new PlainJob(command);
    }

    private static void leave(Claim claim, DomainMember member) {
        claim.release();
        member.close();
    }
}
