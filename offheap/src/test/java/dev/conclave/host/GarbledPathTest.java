package dev.conclave.host;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.testing.Child;
import dev.conclave.testing.Jdks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Directories whose names a JVM's locale cannot spell. A shell makes the names, whatever this JVM's own locale. */
class GarbledPathTest extends Host {
    private static final String UTF_8 = "caf\\303\\251";
    private static final String LATIN_1 = "caf\\351";

    @ParameterizedTest
    @CsvSource({
        "17, C, given, locks",
        "25, C, given, locks",
        "17, C, absolute, ../locks",
        "17, C, canonical, locks",
        "17, C.UTF-8, given, locks",
        "25, C.UTF-8, absolute, locks"
    })
    void aDirectoryUnderAGarbledWorkingDirectoryIsRefused(int jdk, String locale, String way, String text)
            throws IOException {
        prepare(locale.equals("C") ? UTF_8 : LATIN_1, "mkdir -p $name/below");
        List<Path> before = tree();

        assertRefusals(run(jdk, locale, "cd caf*/below", way, text), 3);
        assertThat(tree()).isEqualTo(before);
    }

    @Test
    void soIsTheDirectoryThatAGarblingProgramLeft() throws IOException {
        prepare(UTF_8, "mkdir -p $name/locks 'caf??/locks'; ln -s $name work");
        List<Path> before = tree();

        assertRefusals(run(17, "C", "cd -P work", "given", "locks"), 3);
        assertThat(tree()).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({"C, canonical", "C.UTF-8, given"})
    void aGarbledArgumentIsRefusedFromAnyWorkingDirectory(String locale, String way) throws IOException {
        prepare(locale.equals("C") ? UTF_8 : LATIN_1, "mkdir $name");
        List<Path> before = tree();

        assertRefusals(run(17, locale, "set -- \"$@\" \"$PWD\"/caf*; cd /", way), 3);
        assertThat(tree()).isEqualTo(before);
    }

    /** A choice needs no path as text. */
    @ParameterizedTest
    @CsvSource({"C, given, link", "C.UTF-8, given, link", "C, listed, ."})
    void aRealPathThatCannotBeSpeltServesAChoiceButNoDomain(String locale, String way, String text) throws IOException {
        prepare(locale.equals("C") ? UTF_8 : LATIN_1, "mkdir $name; ln -s $name link");
        List<Path> before = tree();

        List<String> answers = run(17, locale, ":", way, text);

        assertRefusals(answers.subList(0, 2), 2);
        assertThat(answers.get(2)).isEqualTo("done");
        assertThat(tree())
                .filteredOn(path -> !path.getFileName().toString().startsWith(".conclave-choice"))
                .isEqualTo(before);
    }

    @Test
    void nothingIsCreatedBeyondSuchALink() throws IOException {
        prepare(UTF_8, "mkdir $name; ln -s $name link");
        List<Path> before = tree();

        assertRefusals(run(17, "C", ":", "given", "link/new/locks").subList(0, 2), 2);
        assertThat(tree()).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({"C", "C.UTF-8"})
    void aGarbledTemporaryDirectoryIsRefusedWhereItHoldsTheDefault(String locale) throws IOException {
        prepare(locale.equals("C") ? UTF_8 : LATIN_1, "mkdir $name");
        List<Path> before = tree();
        // The directory stays within reach as the working directory, but /dev/shm is gone.
        List<String> wrapper = afterMounting("mount -t tmpfs none /dev");
        String script = "java=$1; shift; set -- $java -Djava.io.tmpdir=/proc/self/cwd/$(echo caf*) \"$@\"";

        assertRefusals(run(wrapper, 17, locale, script, "default"), 2);
        assertThat(tree()).isEqualTo(before);
    }

    @Test
    void whatCanBeSpeltWorks() throws IOException {
        prepare(UTF_8, "mkdir $name");
        String plain = sandbox.directory().resolve("which?").toString();

        assertThat(run(17, "C.UTF-8", "cd caf*", "given", "locks")).containsExactly("done", "done", "done");
        assertThat(run(17, "C", "cd caf*", "given", plain)).containsExactly("done", "done", "done");
        assertThat(run(17, "C", "cd which*", "given", "locks")).containsExactly("done", "done", "done");
        shell("test -f caf*/locks/test.registers; test -f which*/locks/test.registers");
    }

    private void prepare(String name, String script) {
        shell("name=$(printf '" + name + "'); " + script);
    }

    private List<Path> tree() throws IOException {
        try (Stream<Path> paths = Files.walk(sandbox.directory())) {
            return paths.sorted().toList();
        }
    }

    private static void assertRefusals(List<String> answers, int count) {
        assertThat(answers)
                .hasSize(count)
                .allSatisfy(answer -> assertThat(answer).contains("cannot spell", "LC_ALL=C.UTF-8"));
    }

    private List<String> run(int jdk, String locale, String script, String... arguments) throws IOException {
        return run(List.of(), jdk, locale, script, arguments);
    }

    private List<String> run(List<String> wrapper, int jdk, String locale, String script, String... arguments)
            throws IOException {
        List<String> command = Child.java(List.of(), Speller.class, arguments);
        command.set(0, Jdks.java(jdk));
        command.remove("-Dfile.encoding=UTF-8");
        command.addAll(0, List.of("env", "LC_ALL=" + locale, "sh", "-ec", script + "; exec \"$@\"", "sh"));
        command.addAll(0, wrapper);
        Child child = sandbox.own(new Child(
                new ProcessBuilder(command).directory(sandbox.directory().toFile())));
        List<String> answers = new ArrayList<>();
        for (Optional<String> line = child.nextLine(); line.isPresent(); line = child.nextLine()) {
            answers.add(line.get());
        }
        assertThat(child.awaitExit()).as(child.errors()).isZero();
        return answers;
    }
}
