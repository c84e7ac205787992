package dev.conclave.consumer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.platform.commons.support.ReflectionSupport;

/**
 * Gives the manual's commands and agent options to the parsers in conclave.jar. Running them would touch the domains
 * that they name, which may be real on this host.
 */
class ManualCommandsIT {
    private static final Pattern WORD = Pattern.compile("(?:'[^']*'|\"[^\"]*\"|[^\\s'\"])+");
    private static final Pattern QUOTED = Pattern.compile("(['\"])(.*?)\\1");
    private static final Pattern END_OF_COMMAND = Pattern.compile("(#|\\d?[|&;<>]).*");

    private static URLClassLoader payload;

    @BeforeAll
    static void openTheJar() throws IOException {
        URI folder = URI.create("jar:" + Checkout.CURRENT.conclaveJar().toUri() + "!/META-INF/conclave/");
        payload = new URLClassLoader(new URL[] {folder.toURL()}, ClassLoader.getPlatformClassLoader());
    }

    @AfterAll
    static void closeTheJar() throws IOException {
        payload.close();
    }

    @ParameterizedTest
    @MethodSource("agentOptions")
    void theAgentAccepts(String options) throws ClassNotFoundException {
        assertThat(call("dev.conclave.agent.AgentOptions", "parse", options)).isNotNull();
    }

    @ParameterizedTest
    @MethodSource("commands")
    void theCommandLineAccepts(List<String> arguments) throws Exception {
        Object syntax = call("dev.conclave.cli.Syntax", "create");
        Object parsed = syntax.getClass().getMethod("parseArgs", String[].class).invoke(syntax, (Object)
                arguments.toArray(String[]::new));
        if (arguments.get(0).equals("run") && !arguments.contains("--help")) {
            Object options = parsed.getClass().getMethod("subcommand").invoke(parsed);
            assertThat(call("dev.conclave.cli.RunOptions", "read", options, arguments))
                    .isNotNull();
        }
    }

    @Test
    void aMistakeWouldBeNoticed() {
        assertThatThrownBy(() -> theAgentAccepts("domain=orders,elektion=main")).hasMessageContaining("elektion");
        assertThatThrownBy(() -> theCommandLineAccepts(List.of("status", "--domian", "orders")))
                .hasStackTraceContaining("--domian");
        assertThatThrownBy(() -> theCommandLineAccepts(List.of("run", "--domain", "jobs", "--", "true")))
                .hasMessageContaining("--lock");
    }

    static Stream<String> agentOptions() throws IOException {
        return lines().flatMap(List::stream)
                .filter(word -> word.startsWith("-javaagent:"))
                .map(word -> word.substring(word.indexOf('=') + 1));
    }

    static Stream<List<String>> commands() throws IOException {
        return lines().map(words -> words.stream()
                        .dropWhile(word -> !word.equals("-jar"))
                        .takeWhile(word -> !END_OF_COMMAND.matcher(word).matches())
                        .toList())
                .filter(words -> words.size() > 2 && words.get(1).endsWith("conclave.jar"))
                .map(words -> words.subList(2, words.size()));
    }

    /** The words of each line of the scripts, systemd units and Compose files, as a shell would split them. */
    private static Stream<List<String>> lines() throws IOException {
        return Page.blocksIn("sh", "ini", "yaml").stream()
                .flatMap(block -> block.text().replace("\\\n", " ").lines())
                .map(line -> WORD.matcher(line)
                        .results()
                        .map(word -> QUOTED.matcher(word.group()).replaceAll("$2"))
                        .toList());
    }

    /** The parsers are no API, and only conclave.jar has them. */
    private static Object call(String type, String name, Object... arguments) throws ClassNotFoundException {
        Method method = Stream.of(payload.loadClass(type).getDeclaredMethods())
                .filter(each -> each.getName().equals(name))
                .findFirst()
                .orElseThrow();
        return ReflectionSupport.invokeMethod(method, null, arguments);
    }
}
