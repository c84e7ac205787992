package dev.conclave.offheap.tools.agent;

import dev.conclave.Backend;
import dev.conclave.Candidacy;
import dev.conclave.core.argument.Quoting;
import dev.conclave.offheap.tools.cli.console.ExitCode;
import dev.conclave.offheap.tools.cli.console.Standby;
import dev.conclave.offheap.tools.cli.console.Stderr;
import dev.conclave.offheap.tools.cli.console.StderrLogging;
import dev.conclave.offheap.tools.cli.console.ToolMember;
import java.lang.instrument.Instrumentation;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/**
 * Holds an application before {@code main} until its process is elected. The member is never closed after that, so the
 * leadership ends with the JVM, after the application's shutdown hooks.
 */
public final class Agent {
    private static final String TERM_PROPERTY = "conclave.term";

    private Agent() {}

    /** Returns if this process leads, and otherwise ends the JVM. */
    public static void start(String options, Instrumentation instrumentation) {
        try {
            AgentOptions parsed = AgentOptions.parse(options);
            StderrLogging.start();
            if (parsed.backend() == Backend.CHRONICLE) {
                openJdkToChronicle(instrumentation);
            }
            awaitElection(ToolMember.open(parsed.member()), parsed.election());
        } catch (InterruptedException | RuntimeException | Error e) {
            ExitCode.exit(ExitCode.report(e));
        }
    }

    private static void awaitElection(ToolMember member, String election) throws InterruptedException {
        Thread withdrawal = new Thread(member::close, "conclave-withdrawal");
        long term;
        try {
            Runtime.getRuntime().addShutdownHook(withdrawal);
            Halter halter =
                    new Halter(member, election, () -> Runtime.getRuntime().halt(ExitCode.LOST));
            Candidacy candidacy = member.conclave().election(election).join(halter);
            new Standby(member, election).awaitLeadership(candidacy, Standby.FOREVER);
            term = candidacy.term();
            if (member.canExpire()) {
                halter.haltAheadOfExpiry(term, candidacy::isLeader);
            }
            // This throws once the JVM is shutting down, so either the hook runs or the application does.
            Runtime.getRuntime().removeShutdownHook(withdrawal);
        } catch (IllegalStateException e) {
            while (isShuttingDown()) {
                LockSupport.park();
            }
            throw e;
        }
        System.setProperty(TERM_PROPERTY, Long.toString(term));
        Stderr.say("Elected in the election " + Quoting.quote(election) + ", in term " + term);
    }

    private static boolean isShuttingDown() {
        try {
            Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
            return false;
        } catch (IllegalStateException shuttingDown) {
            return true;
        }
    }

    /** Each class loader has an unnamed module of its own, so the application gains nothing by this. */
    private static void openJdkToChronicle(Instrumentation instrumentation) {
        Set<Module> payload = Set.of(Agent.class.getModule());
        instrumentation.redefineModule(
                Object.class.getModule(),
                Set.of(),
                Map.of("sun.nio.ch", payload, "jdk.internal.ref", payload),
                Map.of("java.lang.reflect", payload),
                Set.of(),
                Map.of());
    }
}
