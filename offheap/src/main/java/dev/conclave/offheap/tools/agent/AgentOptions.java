package dev.conclave.offheap.tools.agent;

import dev.conclave.Backend;
import dev.conclave.Conclave;
import dev.conclave.core.argument.Durations;
import dev.conclave.core.argument.Quoting;
import dev.conclave.offheap.names.Kind;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.tools.cli.console.Capacity;
import dev.conclave.offheap.tools.cli.console.Credentials;
import dev.conclave.offheap.tools.cli.console.DomainLocation;
import dev.conclave.offheap.tools.cli.console.EngineOption;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What follows {@code -javaagent:conclave.jar=}. */
record AgentOptions(Conclave.Builder member, String election, Backend backend) {
    private static final List<String> NAMES =
            List.of("domain", "election", "directory", "lease", "group", "backend", "engine");
    private static final String USAGE =
            " Write -javaagent:conclave.jar=domain=D,election=E[,directory=P,lease=5s,group=G,backend=jdk,members=N,names=N]";

    /** One option and its comma. A bare value cannot hold "=": a wrong separator would silently change a name. */
    private static final Pattern OPTION = Pattern.compile(
            "(?<name>[^=,]*?)\\s*=\\s*(?:\"(?<double>[^\"]*)\"|'(?<single>[^']*)'|(?<bare>(?![\\s\"'])[^=,]*?))\\s*(?:,[\\s,]*|$)",
            Pattern.UNICODE_CHARACTER_CLASS);

    private static final Pattern PADDING = Pattern.compile("^[\\s,\\uFEFF]+", Pattern.UNICODE_CHARACTER_CLASS);

    /** Throws {@link IllegalArgumentException} for whatever is wrong, before any file is touched. */
    static AgentOptions parse(String text) {
        Map<String, String> values = split(PADDING.matcher(text).replaceFirst(""));
        Conclave.Builder member = DomainLocation.of(required(values, "domain"), values.get("directory"))
                .member(values.get("group"));
        String election = new Name(Kind.ELECTION, required(values, "election")).text();
        Backend backend = backend(values.getOrDefault("backend", "jdk"));
        EngineOption.of(values.get("engine")).applyTo(member);
        for (Capacity capacity : Capacity.values()) {
            String number = values.get(capacity.option());
            if (number != null) {
                capacity.ask(member, number);
            }
        }
        String lease = values.get("lease");
        if (lease != null) {
            try {
                member.leaderLease(Duration.ofNanos(Durations.nanos(lease)));
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException("The agent's option \"lease\" is wrong: " + e.getMessage(), e);
            }
        }
        return new AgentOptions(member.backend(backend), election, backend);
    }

    private static Map<String, String> split(String text) {
        Map<String, String> values = new HashMap<>();
        Matcher option = OPTION.matcher(text);
        for (int at = 0; at < text.length(); at = option.end()) {
            if (!option.region(at, text.length()).lookingAt()) {
                throw refusal("The agent's options must be name=value pairs with commas between them, but are not at "
                        + shown(text.substring(at), text) + ". Quote a value that holds a comma or an equals sign.");
            }
            String name = knownAs(option.group("name"), text);
            String value = valueOf(option);
            if (value.isEmpty()) {
                throw refusal("The agent's option \"" + name + "\" has no value.");
            }
            if (values.put(name, value) != null) {
                throw refusal("The agent's option \"" + name + "\" is given twice.");
            }
        }
        return values;
    }

    /** A capacity may also be spelled as the builder and its messages spell it. */
    private static String knownAs(String typed, String text) {
        String name = typed.toLowerCase(Locale.ROOT);
        for (Capacity capacity : Capacity.values()) {
            if (name.equals(capacity.option())
                    || name.equalsIgnoreCase(capacity.setting().key())) {
                return capacity.option();
            }
        }
        if (!NAMES.contains(name)) {
            throw refusal("The agent has no option " + shown(typed, text) + ".");
        }
        return name;
    }

    /** If an address lacks its quotes, any part of the text may be a piece of its password. */
    private static String shown(String part, String text) {
        return Credentials.areIn(text) ? "(not shown, since the options hold credentials)" : Quoting.quote(part);
    }

    private static String valueOf(Matcher option) {
        String quoted = option.group("double") != null ? option.group("double") : option.group("single");
        return quoted != null ? quoted : option.group("bare");
    }

    private static String required(Map<String, String> values, String name) {
        String value = values.get(name);
        if (value == null) {
            throw refusal("The agent needs the option \"" + name + "\".");
        }
        return value;
    }

    private static Backend backend(String name) {
        for (Backend backend : Backend.values()) {
            if (backend.name().equalsIgnoreCase(name)) {
                return backend;
            }
        }
        throw new IllegalArgumentException(
                "The agent's option \"backend\" must be jdk, chronicle or auto, but is " + Quoting.quote(name));
    }

    private static IllegalArgumentException refusal(String reason) {
        return new IllegalArgumentException(reason + USAGE);
    }
}
