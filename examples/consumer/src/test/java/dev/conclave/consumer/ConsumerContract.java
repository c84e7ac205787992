package dev.conclave.consumer;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Backend;
import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.testing.Child;
import dev.conclave.testing.Jdks;
import dev.conclave.testing.Sandbox;
import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds for a project outside the checkout that depends on Conclave, however Conclave was installed. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class ConsumerContract {
    private static final Path TEMPLATE = Path.of("src/test/projects/shop");
    private static final String MAIN = "com.example.shop.PlainShop";
    private static final String MEMORY_MAIN = "com.example.shop.MemoryShop";
    private static final String RECOVERED = "locked true, after a death true";
    private static final Pattern WARNING = Pattern.compile("WARN|Warning|ERROR|SLF4J|Exception");

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    Path workspace;
    ScratchRepository repository;
    private Path shop;

    /** Puts Conclave's artifacts into the repository. */
    abstract void install() throws Exception;

    @BeforeAll
    void buildTheShop() throws Exception {
        workspace = Files.createTempDirectory("conclave-consumer");
        repository = new ScratchRepository(workspace.resolve("repository"));
        install();
        shop = workspace.resolve("shop");
        for (Path file : Checkout.find(TEMPLATE, "**")) {
            Path copy = shop.resolve(TEMPLATE.relativize(file));
            Files.createDirectories(copy.getParent());
            Files.copy(file, copy);
        }
        repository.maven(
                shop,
                "package",
                "-Dconclave.version=" + Checkout.VERSION,
                "-Dslf4j.version=" + System.getProperty("slf4j.version"),
                "-Dspring-boot.version=" + System.getProperty("spring-boot.version"));
    }

    @AfterAll
    void deleteTheWorkspace() throws IOException {
        // This follows no link, so the user's repository is safe.
        Sandbox.delete(workspace);
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void locksAndLeadsOnTheClassPath(int jdk) throws Exception {
        assertThat(locksAndLeads(onClassPath(jdk, List.of(), Backend.AUTO)))
                .contains("backend JDK")
                .doesNotContainPattern(WARNING);
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void locksAndLeadsOnTheModulePath(int jdk) throws Exception {
        assertThat(locksAndLeads(onModulePath(jdk, List.of(), Backend.AUTO)))
                .contains("backend JDK")
                .doesNotContainPattern(WARNING);
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void locksAndLeadsInABootJar(int jdk) throws Exception {
        List<String> command = List.of(
                Jdks.java(jdk),
                "-jar",
                shop.resolve("boot/target/boot.jar").toString(),
                "--conclave.domain=" + Sandbox.DOMAIN,
                "--conclave.directory=" + sandbox.directory());

        assertThat(locksAndLeads(command)).doesNotContainPattern(WARNING);
    }

    @ParameterizedTest
    @ValueSource(strings = {"unlisted", "relocated", "minimized"})
    void bothEnginesWorkInAShadedJar(String jar) throws Exception {
        List<String> main = List.of(
                "--class-path", shop.resolve("shaded/target/" + jar + ".jar").toString(), "com.example.shaded.Shops");

        assertThat(locksAndLeads(plainShop(17, List.of(), main, Backend.AUTO)))
                .contains(RECOVERED)
                .doesNotContainPattern(WARNING);
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void theMemoryEngineWorksOnBothPaths(int jdk) throws Exception {
        for (List<String> command : List.of(
                List.of(Jdks.java(jdk), "--class-path", path(), MEMORY_MAIN),
                List.of(Jdks.java(jdk), "--module-path", path(), "--module", "com.example.shop/" + MEMORY_MAIN))) {
            assertThat(run(command).success()).contains(RECOVERED).doesNotContainPattern(WARNING);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void oneMoreDependencyAndOneSettingMoveTheShopToZooKeeper(int jdk) throws Exception {
        InstanceSpec onLoopback = new InstanceSpec(
                null, -1, -1, -1, true, 1, -1, -1, Map.of("clientPortAddress", "127.0.0.1"), "127.0.0.1");
        TestingServer server = sandbox.own(new TestingServer(onLoopback, true));
        String engine = "zookeeper://" + server.getConnectString();
        List<Path> jars = Checkout.find(shop.resolve("hosts/target/dependency"), "*.jar");
        List<String> main =
                List.of("--class-path", jars.stream().map(Path::toString).collect(joining(File.pathSeparator)), MAIN);

        String output = locksAndLeads(
                sandbox.open(builder -> builder.engine(engine)),
                plainShop(jdk, List.of("-Dshop.engine=" + engine), main, Backend.AUTO));

        assertThat(output).doesNotContainPattern("WARN|ERROR|SLF4J");
        assertThat(jars).map(Path::toString).noneMatch(jar -> jar.contains("logback") || jar.contains("picocli"));
    }

    @Test
    void theMemoryEngineWorksInABootJar() throws Exception {
        String jar = shop.resolve("boot/target/boot.jar").toString();

        String output = run(List.of(
                        Jdks.java(17),
                        "-jar",
                        jar,
                        "--conclave.domain=test",
                        "--conclave.engine=memory",
                        "--conclave.directory=" + sandbox.directory()))
                .success();

        assertThat(number("token", output)).isPositive();
        assertThat(number("term", output)).isPositive();
        assertThat(sandbox.directory()).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void theFlagsThatARefusalNamesEnableChronicleOnTheClassPath(int jdk) throws Exception {
        List<String> flags = flagsNamedBy(run(onClassPath(jdk, List.of(), Backend.CHRONICLE)));

        assertThat(locksAndLeads(onClassPath(jdk, flags, Backend.AUTO))).contains("backend CHRONICLE");
    }

    @ParameterizedTest
    @ValueSource(ints = {17, 25})
    void theFlagsThatARefusalNamesEnableChronicleOnTheModulePath(int jdk) throws Exception {
        List<String> flags = flagsNamedBy(run(onModulePath(jdk, List.of(), Backend.CHRONICLE)));

        assertThat(locksAndLeads(onModulePath(jdk, flags, Backend.AUTO))).contains("backend CHRONICLE");
    }

    @Test
    void theFlagsInTheManualEnableChronicleOnBothPaths(@Snippet(page = "domains.md", with = "--add-") String block)
            throws Exception {
        List<String> flags = block.lines().toList();
        // The sentence below the block says how to adapt them.
        List<String> forModules =
                flagsIn(Files.readString(Page.named("domains.md").file()).replace("=ALL-UNNAMED", "=chronicle.core"));

        assertThat(locksAndLeads(onClassPath(17, flags.subList(0, 2), Backend.AUTO)))
                .contains("backend CHRONICLE")
                .containsPattern(WARNING);
        for (var command : List.of(onClassPath(17, flags, Backend.AUTO), onModulePath(17, forModules, Backend.AUTO))) {
            assertThat(locksAndLeads(command)).contains("backend CHRONICLE").doesNotContainPattern(WARNING);
        }
    }

    @Test
    void theModulesExportOnlyTheApi() throws IOException {
        assertThat(exportsOf("dev.conclave")).containsExactlyInAnyOrder("dev.conclave.memory", "dev.conclave.metrics");
        assertThat(exportsOf("dev.conclave.core"))
                .containsExactlyInAnyOrder(
                        "dev.conclave",
                        "dev.conclave.core.choice",
                        "dev.conclave.core.consensus",
                        "dev.conclave.core.election",
                        "dev.conclave.core.register");
    }

    /** The other tests run on these jars alone, and so without Micrometer and picocli. */
    @Test
    void theLibraryBringsChronicleBytesAndNoAnalyticsNativeBridgeOrFramework() throws IOException {
        assertThat(inheritedJars())
                .map(jar -> jar.getFileName().toString())
                .containsExactlyInAnyOrder(
                        "conclave-offheap.jar",
                        "conclave-core.jar",
                        "chronicle-bytes.jar",
                        "chronicle-core.jar",
                        "posix.jar",
                        "jspecify.jar",
                        "slf4j-api.jar");
    }

    @Test
    void theLibraryBringsAtMostTwoMebibytes() throws IOException {
        assertThat(inheritedJars().stream()
                        .mapToLong(jar -> jar.toFile().length())
                        .sum())
                .isBetween(1L, 2L << 20);
    }

    /** Runs the shop between two turns of a member in this JVM. Tokens and terms show that they share a domain. */
    private String locksAndLeads(List<String> command) throws Exception {
        return locksAndLeads(sandbox.open(), command);
    }

    private String locksAndLeads(Conclave peer, List<String> command) throws Exception {
        long tokenBefore = nextToken(peer);
        long termBefore = nextTerm(peer);

        String output = run(command).success();

        assertThat(number("token", output)).isStrictlyBetween(tokenBefore, nextToken(peer));
        assertThat(number("term", output)).isStrictlyBetween(termBefore, nextTerm(peer));
        return output;
    }

    private static long nextToken(Conclave peer) {
        FencedLock lock = peer.lock("till");
        lock.lock();
        try {
            return lock.fencingToken();
        } finally {
            lock.unlock();
        }
    }

    private static long nextTerm(Conclave peer) throws InterruptedException {
        try (Candidacy candidacy = peer.election("manager").join()) {
            assertThat(candidacy.awaitLeadership(Child.PATIENCE)).isTrue();
            return candidacy.term();
        }
    }

    private static long number(String label, String output) {
        Matcher line = Pattern.compile("(?m)^" + label + " (\\d+)$").matcher(output);
        assertThat(line.find()).as("A %s in:%n%s", label, output).isTrue();
        return Long.parseLong(line.group(1));
    }

    private static List<String> flagsNamedBy(Outcome refusal) {
        assertThat(refusal.exitCode()).isNotZero();
        assertThat(refusal.output()).contains("ConclaveException");
        return flagsIn(refusal.output());
    }

    private static List<String> flagsIn(String text) {
        return Pattern.compile("--add-\\S*\\w")
                .matcher(text)
                .results()
                .map(flag -> flag.group())
                .toList();
    }

    private List<String> onClassPath(int jdk, List<String> flags, Backend backend) throws IOException {
        return plainShop(jdk, flags, List.of("--class-path", path(), MAIN), backend);
    }

    private List<String> onModulePath(int jdk, List<String> flags, Backend backend) throws IOException {
        return plainShop(jdk, flags, List.of("--module-path", path(), "--module", "com.example.shop/" + MAIN), backend);
    }

    private List<String> plainShop(int jdk, List<String> flags, List<String> main, Backend backend) throws IOException {
        List<String> command = new ArrayList<>(List.of(Jdks.java(jdk)));
        command.addAll(flags);
        command.addAll(main);
        command.addAll(List.of(sandbox.directory().toString(), backend.name()));
        return command;
    }

    private Outcome run(List<String> command) throws IOException, InterruptedException {
        return Outcome.of(workspace, Child.PATIENCE.multipliedBy(3), command);
    }

    private String path() throws IOException {
        return Stream.concat(Stream.of(shop.resolve("plain/target/plain.jar")), runtimeJars().stream())
                .map(Path::toString)
                .collect(joining(File.pathSeparator));
    }

    private List<Path> runtimeJars() throws IOException {
        return Checkout.find(shop.resolve("plain/target/dependency"), "*.jar");
    }

    /** All but the shop's own SLF4J provider. */
    private List<Path> inheritedJars() throws IOException {
        return runtimeJars().stream()
                .filter(jar -> !jar.endsWith("slf4j-simple.jar"))
                .toList();
    }

    private Stream<String> exportsOf(String name) throws IOException {
        ModuleDescriptor module = ModuleFinder.of(runtimeJars().toArray(Path[]::new))
                .find(name)
                .orElseThrow()
                .descriptor();
        assertThat(module.modifiers()).isEmpty();
        assertThat(module.opens()).isEmpty();
        return module.exports().stream().filter(export -> !export.isQualified()).map(ModuleDescriptor.Exports::source);
    }
}
