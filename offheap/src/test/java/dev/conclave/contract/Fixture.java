package dev.conclave.contract;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.conclave.Conclave;
import dev.conclave.Member;
import dev.conclave.testing.Sandbox;
import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Gives each test of the contract a new domain of one engine, and afterwards ends what the test started. */
public abstract class Fixture implements BeforeEachCallback, AfterEachCallback {
    /** Names the test's domain, also to another process. So it may capture only what is serializable. */
    public interface Locator extends Serializable {
        Conclave.Builder builder();
    }

    protected final Sandbox sandbox = new Sandbox();

    /** Returns the way to this test's domain, which no other test has used. */
    protected abstract Locator locator();

    /** Opens a member that the test can make die. By default it has a process of its own, which gets SIGKILL. */
    public Victim victim() {
        return new ForkedVictim(sandbox, List.of(), locator());
    }

    /** Lists, in a fixed order, what the engine keeps outside the JVM for this domain, such as files. */
    public abstract List<String> traces();

    /** Makes the domain outlast the members that the test closes, and returns the members that it opened for that. */
    public List<Member> keepInBeing() {
        return List.of();
    }

    /** Tells whether the builder's numbers size the domain, so that it can be full. */
    protected boolean hasFixedTables() {
        return true;
    }

    /** Scales a test's repetitions, which are chosen for an engine whose operations take nanoseconds. */
    public int rounds(int onOneHost) {
        return onOneHost;
    }

    /** Skips a test of capacity on an engine that has no limit to reach. */
    public final void assumeFixedTables() {
        assumeTrue(hasFixedTables(), "The engine has no fixed tables");
    }

    public final Conclave.Builder builder() {
        return locator().builder();
    }

    /** Joins the domain, or creates it with default settings. */
    public final Conclave open() {
        return open(builder -> builder);
    }

    public final Conclave open(UnaryOperator<Conclave.Builder> settings) {
        return own(settings.apply(builder()).open());
    }

    /** Has a resource closed after the test. */
    public final <T extends AutoCloseable> T own(T resource) {
        return sandbox.own(resource);
    }

    @Override
    public void beforeEach(ExtensionContext context) throws Exception {
        sandbox.beforeEach(context);
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        sandbox.afterEach(context);
    }
}
