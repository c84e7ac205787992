package dev.conclave.consumer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.consumer.Checkout.Artifact;
import dev.conclave.consumer.Page.Block;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.springframework.boot.env.PropertiesPropertySourceLoader;
import org.springframework.boot.env.PropertySourceLoader;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.io.ByteArrayResource;
import org.yaml.snakeyaml.Yaml;

/** Holds the README and the pages under docs against the product. */
class ManualIT {
    private static final Path ROOT = Checkout.CURRENT.root();
    private static final String MODULE = "{*,examples/*}";

    @Test
    void everyJavaSnippetStandsInACompiledSource() throws IOException {
        List<List<String>> sources = new ArrayList<>();
        for (Path file : Checkout.find(ROOT, MODULE + "/src/*/java/**.java")) {
            sources.add(lines(Files.readString(file)));
        }

        assertThat(Page.blocksIn("java")).isNotEmpty().allSatisfy(block -> {
            List<String> snippet = lines(block.text());
            assertThat(sources.stream().anyMatch(source -> Collections.indexOfSubList(source, snippet) >= 0))
                    .as("A source file has the lines%n%s", block.text())
                    .isTrue();
        });
    }

    private static List<String> lines(String text) {
        return text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
    }

    @Test
    void everyRelativeLinkAndAnchorResolves() throws IOException {
        assertThat(Page.all()).flatMap(Page::links).isNotEmpty();
        SoftAssertions softly = new SoftAssertions();
        for (Page page : Page.all()) {
            for (String link : page.links()) {
                softly.assertThat(resolves(page, URI.create(link)))
                        .as("%s links to %s", page, link)
                        .isTrue();
            }
        }
        softly.assertAll();
    }

    private static boolean resolves(Page from, URI link) throws IOException {
        if (link.isAbsolute()) {
            return true;
        }
        Path target = link.getPath().isEmpty() ? from.file() : from.file().resolveSibling(link.getPath());
        return Files.exists(target)
                && (link.getFragment() == null || Page.read(target).anchors().contains(link.getFragment()));
    }

    @Test
    void everyPropertyIsInTheStartersMetadata() throws IOException {
        List<String> documented = new ArrayList<>();
        for (Block block : Page.blocksIn("properties", "yaml")) {
            PropertySourceLoader loader = block.language().equals("yaml")
                    ? new YamlPropertySourceLoader()
                    : new PropertiesPropertySourceLoader();
            for (var source : loader.load(
                    block.toString(), new ByteArrayResource(block.text().getBytes(UTF_8)))) {
                Stream.of(((EnumerablePropertySource<?>) source).getPropertyNames())
                        .filter(name -> name.startsWith("conclave."))
                        .forEach(name -> documented.add(name.replaceAll("\\[\\d+]$", "")));
            }
        }

        assertThat(documented).isNotEmpty().isSubsetOf(startersProperties());
    }

    private static List<String> startersProperties() throws IOException {
        try (ZipFile jar = new ZipFile(Checkout.CURRENT.jar(Artifact.STARTER).toFile())) {
            ZipEntry entry = jar.getEntry("META-INF/spring-configuration-metadata.json");
            String json = new String(jar.getInputStream(entry).readAllBytes(), UTF_8);
            // But for its escaped slashes, JSON is YAML too.
            Map<String, List<Map<String, Object>>> metadata = new Yaml().load(json.replace("\\/", "/"));
            return metadata.get("properties").stream()
                    .map(property -> (String) property.get("name"))
                    .toList();
        }
    }

    @Test
    void everyDependencyNamesAPublishedArtifactAtThisVersion() throws IOException {
        Pattern coordinates = Pattern.compile(
                "<groupId>dev.conclave</groupId>\\s*<artifactId>(.*?)</artifactId>\\s*<version>(.*?)</version>");
        Stream<String> documented = Page.blocksIn("xml").stream()
                .flatMap(block -> coordinates.matcher(block.text()).results())
                .map(match -> match.group(1) + ":" + match.group(2));

        assertThat(documented)
                .isNotEmpty()
                .isSubsetOf(Stream.of(Artifact.values())
                        .map(artifact -> artifact.id + ":" + Checkout.VERSION)
                        .toList());
    }

    /** Maven only warns of a profile that it does not know. */
    @Test
    void everyMavenProfileExists() throws IOException {
        String pom = Files.readString(ROOT.resolve("pom.xml"));
        List<String> profiles = new ArrayList<>();
        for (Page page : Page.all()) {
            Pattern.compile("mvn [^`\\n]*?(?<= )-P([\\w,-]+)")
                    .matcher(Files.readString(page.file()))
                    .results()
                    .forEach(match -> profiles.addAll(List.of(match.group(1).split(","))));
        }

        assertThat(profiles).isNotEmpty().allMatch(profile -> pom.contains("<id>" + profile + "</id>"));
    }
}
