package dev.conclave.offheap.tools.cli.console;

import dev.conclave.Conclave;
import dev.conclave.Member;
import dev.conclave.offheap.engine.DomainMember;
import dev.conclave.offheap.place.host.process.GuardedProcesses;
import dev.conclave.support.SessionMember;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** The member of a {@code run} or of the agent, with what those need of it beyond the API. */
public sealed interface ToolMember permits HostToolMember, SessionToolMember {
    /** What is due to work that cannot check for itself whether it may go on. */
    enum Verdict {
        GO_ON,
        STOP,
        KILL
    }

    static ToolMember open(Conclave.Builder builder) {
        return of(builder.open());
    }

    static ToolMember of(Conclave member) {
        return member instanceof SessionMember remote
                ? new SessionToolMember(remote)
                : new HostToolMember((DomainMember) member);
    }

    Conclave conclave();

    /** Names the domain in a message. */
    String domain();

    boolean is(Member other);

    /** Names a peer in a message, and also tells if only its command is left. */
    String describe(Member peer);

    /** Reads the domain. There is no answer during an outage that a waiting member outlasts. */
    <T> Optional<T> ask(Function<Conclave, T> question);

    /** Throws if this member may have waited in vain because of an outage, and not because of a peer. */
    void requireAnswer();

    /** How long to pause between two readings of the whole domain. */
    Duration pause();

    /** From now on nobody on this host takes this member for dead while these processes live, even after its death. */
    void guard(GuardedProcesses processes);

    /** Tells whether time can take from this member what it holds. */
    boolean canExpire();

    /** Judges work that runs under a grant. {@code isValid} tells whether that grant still stands. */
    Verdict judge(BooleanSupplier isValid);

    /** How often to {@link #judge}. */
    Duration judgingInterval();

    /** Says why work must stop, or why a term was revoked. */
    String whyLost();

    void close();

    boolean isClosed();
}
