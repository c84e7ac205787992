package dev.conclave.offheap.tools.cli.console;

import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.Member;
import dev.conclave.offheap.engine.DomainMember;
import dev.conclave.offheap.place.host.process.GuardedProcesses;
import dev.conclave.support.SessionMember;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/**
 * A member that holds things only while it has a session. Others take over when that expires, whatever this process does,
 * so its work must have ended before.
 *
 * <p>While all is well, the session is certain to last for over two fifths of its time-out. Work is told to stop when one
 * fifth is left, and is killed when one tenth is.
 */
final class SessionToolMember implements ToolMember {
    private static final int STOP_PART = 5;
    private static final int KILL_PART = 10;
    private static final int JUDGING_PART = 200;

    private final SessionMember member;
    private volatile boolean closed;

    /** Whether the last question failed, and that has been said. */
    private boolean complained;

    SessionToolMember(SessionMember member) {
        this.member = member;
    }

    @Override
    public Conclave conclave() {
        return member;
    }

    @Override
    public String domain() {
        return member.label();
    }

    /** The slot may change with each session. */
    @Override
    public boolean is(Member other) {
        try {
            return member.member().equals(other);
        } catch (ConclaveException noSession) {
            return false;
        }
    }

    @Override
    public String describe(Member peer) {
        return Members.describe(peer);
    }

    @Override
    public <T> Optional<T> ask(Function<Conclave, T> question) {
        // The engine has warned of this, and a question would wait for the next session.
        if (member.validFor().isZero()) {
            return Optional.empty();
        }
        try {
            T answer = question.apply(member);
            complained = false;
            return Optional.of(answer);
        } catch (ConclaveException e) {
            if (!complained) {
                complained = true;
                Stderr.say(String.valueOf(e.getMessage()));
            }
            return Optional.empty();
        }
    }

    @Override
    public void requireAnswer() {
        var unused = member.status();
    }

    /** Each reading costs the servers a request for every name in use. */
    @Override
    public Duration pause() {
        return Duration.ofMillis(500);
    }

    /** Neighbours wait for the host member's death. Without one, nobody ends the session early. */
    @Override
    public void guard(GuardedProcesses processes) {
        try {
            member.hostMember().ifPresent(host -> new HostToolMember((DomainMember) host).guard(processes));
        } catch (IllegalStateException hostMemberStopped) {
            Stderr.say("The command may not be protected if this process is killed. " + hostMemberStopped.getMessage());
        }
    }

    @Override
    public boolean canExpire() {
        return true;
    }

    @Override
    public Verdict judge(BooleanSupplier isValid) {
        // In this order: if the grant is still valid afterwards, the time was that of its session, and not of the next.
        Duration left = member.validFor();
        if (!isValid.getAsBoolean() || left.compareTo(partOfTimeout(KILL_PART)) <= 0) {
            return Verdict.KILL;
        }
        return left.compareTo(partOfTimeout(STOP_PART)) <= 0 ? Verdict.STOP : Verdict.GO_ON;
    }

    @Override
    public Duration judgingInterval() {
        return partOfTimeout(JUDGING_PART);
    }

    private Duration partOfTimeout(int part) {
        return member.sessionTimeout().dividedBy(part);
    }

    @Override
    public String whyLost() {
        return "This process was frozen or cut off, and cannot be sure of its session in " + member.label() + ".";
    }

    @Override
    public void close() {
        closed = true;
        member.close();
    }

    @Override
    public boolean isClosed() {
        return closed;
    }
}
