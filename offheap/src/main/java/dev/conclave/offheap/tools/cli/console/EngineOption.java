package dev.conclave.offheap.tools.cli.console;

import dev.conclave.Conclave;
import dev.conclave.core.argument.Quoting;
import dev.conclave.support.Onlooker;
import java.util.Locale;
import java.util.Objects;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** The engine that a command or the agent is told to use. No message shows more of an address than its name. */
public final class EngineOption {
    public static final String VARIABLE = "CONCLAVE_ENGINE";

    private static final String ZOOKEEPER = "zookeeper";
    private static final EngineOption HOST = new EngineOption(null, "");

    /** Null for the host engine. */
    private final @Nullable String address;

    private final String origin;

    private EngineOption(@Nullable String address, String origin) {
        this.address = address;
        this.origin = origin;
    }

    /**
     * Reads what a user typed. If that is nothing, an ensemble in {@link #VARIABLE} counts, whatever else the command line
     * names: falling back on the host engine would silently exclude nobody on the other hosts.
     */
    public static EngineOption of(@Nullable String typed) {
        if (typed == null) {
            return inherited(strip(Objects.requireNonNullElse(System.getenv(VARIABLE), "")));
        }
        String address = strip(typed);
        if (address.equalsIgnoreCase("host")) {
            return HOST;
        }
        String name = nameIn(address);
        if (name.equals(ZOOKEEPER)) {
            return new EngineOption(address, "");
        }
        throw new IllegalArgumentException(
                switch (name) {
                    case "host" ->
                        "Write only \"host\" as the engine, and name a directory in the option \"directory\".";
                    case "memory" ->
                        "The engine \"memory\" lives inside one JVM, so it would neither see nor exclude any other"
                                + " process. Use the engine \"host\".";
                    default ->
                        "conclave.jar has no engine " + (name.contains("@") ? "at this address" : Quoting.quote(name))
                                + ". Use \"host\", or an address that begins with \"zookeeper://\".";
                });
    }

    /** An engine of one host or JVM is meant for an application. Anything else may be a mistyped ensemble. */
    private static EngineOption inherited(String address) {
        return switch (nameIn(address)) {
            case ZOOKEEPER -> new EngineOption(address, ", which " + VARIABLE + " names,");
            case "", "host", "memory" -> HOST;
            default ->
                throw new IllegalArgumentException(
                        VARIABLE + " names no engine that conclave.jar has. Unset it, or set it"
                                + " to \"host\" or to an address that begins with \"zookeeper://\".");
        };
    }

    /** Also drops the two invisible characters that the builder does. */
    private static String strip(String address) {
        return address.replace('\u00a0', ' ').replace('\ufeff', ' ').strip();
    }

    private static String nameIn(String address) {
        return address.split(":", 2)[0].toLowerCase(Locale.ROOT);
    }

    public boolean isHost() {
        return address == null;
    }

    /** Refuses what only the host engine can do. {@code what} completes "The engine cannot". */
    public void requireHost(String what) {
        if (!isHost()) {
            throw refusal("cannot " + what + " For the domains of this host, give --engine host.");
        }
    }

    /** Has a member use this engine. */
    public Conclave.Builder applyTo(Conclave.Builder member) {
        if (address == null) {
            return member;
        }
        var unused = provider();
        return member.engine(address);
    }

    /** Connects to a domain that is not of the host engine. */
    public Onlooker lookAt(String domain) {
        // The builder explains a malformed name or address.
        applyTo(Conclave.builder(domain));
        return provider().connect(Objects.requireNonNull(address), domain);
    }

    private Onlooker.Provider provider() {
        return ServiceLoader.load(Onlooker.Provider.class, EngineOption.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> refusal("is not in this jar. Use the one that conclave-zookeeper builds,"
                        + " zookeeper/target/conclave.jar, or name the engine \"host\"."));
    }

    private IllegalArgumentException refusal(String reason) {
        return new IllegalArgumentException("The engine \"" + ZOOKEEPER + "\"" + origin + " " + reason);
    }
}
