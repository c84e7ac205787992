package dev.conclave.zookeeper.connection;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.conclave.core.argument.Durations;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.zookeeper.common.PathUtils;
import org.jspecify.annotations.Nullable;

/**
 * {@code zookeeper://[user:password@]host[:port],...[/path][?session-timeout=10s&connect-timeout=15s]}. No message
 * quotes any part of an address, since a mistyped password can land in any of them.
 */
public final class Address {
    public static final String SCHEME = "zookeeper";

    private static final String EXAMPLE = " Write it as in zookeeper://zk1:2181,zk2:2181/conclave?session-timeout=10s.";
    private static final Pattern PARTS = Pattern.compile(
            "(?i:zookeeper)(?::(?://(?:(?<user>.*)@)?(?<servers>[^/?]*))?(?<path>/[^?]*)?(?:\\?(?<options>.*))?)?",
            Pattern.DOTALL);
    private static final Pattern SERVER = Pattern.compile("(?:[\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(\\d{1,5}))?");
    private static final int LAST_PORT = 65_535;
    private static final Duration SHORTEST_TIMEOUT = Duration.ofMillis(100);
    private static final Duration LONGEST_TIMEOUT = Duration.ofHours(1);

    private final String servers;
    private final String path;
    private final @Nullable String credentials;
    private final Duration sessionTimeout;
    private final Duration connectTimeout;

    private Address(Matcher parts) {
        servers = servers(Objects.requireNonNullElse(parts.group("servers"), ""));
        path = path(parts.group("path"));
        credentials = parts.group("user") == null ? null : credentials(parts.group("user"));
        Map<String, Duration> options = options(Objects.requireNonNullElse(parts.group("options"), ""));
        sessionTimeout = options.getOrDefault("session-timeout", Duration.ofSeconds(10));
        connectTimeout = options.getOrDefault("connect-timeout", Duration.ofSeconds(15));
    }

    /** Throws {@link IllegalArgumentException} if the address is malformed. It need not name servers. */
    public static Address parse(String address) {
        Matcher parts = PARTS.matcher(address);
        if (!parts.matches()) {
            throw malformed("It must begin with \"zookeeper://\".");
        }
        return new Address(parts);
    }

    public Address requireServers() {
        if (servers.isEmpty()) {
            throw malformed("It names no server.");
        }
        return this;
    }

    private static String servers(String list) {
        for (String server : list.isEmpty() ? new String[0] : list.split(",", -1)) {
            Matcher parts = SERVER.matcher(server);
            if (!parts.matches() || (parts.group(1) != null && !isPort(Integer.parseInt(parts.group(1))))) {
                throw malformed("Each server must be a host, or a host and a port from 1 to 65535.");
            }
        }
        return list;
    }

    private static boolean isPort(int number) {
        return number >= 1 && number <= LAST_PORT;
    }

    private static String path(@Nullable String written) {
        if (written == null || written.equals("/")) {
            return "/conclave";
        }
        String path = written.endsWith("/") ? written.substring(0, written.length() - 1) : written;
        try {
            PathUtils.validatePath(path);
        } catch (IllegalArgumentException quotesThePath) {
            throw malformed("Its path is not one that ZooKeeper allows.");
        }
        if (path.equals("/") || (path + "/").startsWith("/zookeeper/")) {
            throw malformed("Its path is one that ZooKeeper keeps for itself.");
        }
        return path;
    }

    private static String credentials(String written) {
        if (written.indexOf(':') < 1) {
            throw malformed("Its credentials must be user:password.");
        }
        try {
            return URLDecoder.decode(written.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException quotesTheSecret) {
            throw malformed("In its credentials, a percent sign must be written %25.");
        }
    }

    private static Map<String, Duration> options(String query) {
        Map<String, Duration> options = new HashMap<>();
        for (String option : query.isEmpty() ? new String[0] : query.split("&", -1)) {
            String[] pair = option.split("=", 2);
            if (pair.length < 2 || !(pair[0].equals("session-timeout") || pair[0].equals("connect-timeout"))) {
                throw malformed("Its only options are session-timeout and connect-timeout, each with a value.");
            }
            if (options.put(pair[0], timeout(pair[0], pair[1])) != null) {
                throw malformed("It gives " + pair[0] + " twice.");
            }
        }
        return options;
    }

    private static Duration timeout(String option, String value) {
        Duration timeout;
        try {
            timeout = Duration.ofNanos(Durations.nanos(value));
        } catch (IllegalArgumentException quotesTheValue) {
            timeout = Duration.ZERO;
        }
        if (timeout.compareTo(SHORTEST_TIMEOUT) < 0 || timeout.compareTo(LONGEST_TIMEOUT) > 0) {
            throw malformed("Its " + option + " must be a number and a unit, from 100ms to 1h.");
        }
        return timeout;
    }

    private static IllegalArgumentException malformed(String problem) {
        return new IllegalArgumentException(problem + EXAMPLE);
    }

    String servers() {
        return servers;
    }

    String path() {
        return path;
    }

    /** As the digest scheme takes them: {@code user:password}. */
    @Nullable
    String credentials() {
        return credentials;
    }

    Duration sessionTimeout() {
        return sessionTimeout;
    }

    Duration connectTimeout() {
        return connectTimeout;
    }
}
