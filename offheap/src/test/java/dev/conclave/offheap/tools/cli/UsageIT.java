package dev.conclave.offheap.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.offheap.tools.cli.ConclaveJar.Result;
import dev.conclave.testing.Sandbox;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UsageIT {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private final ConclaveJar jar = new ConclaveJar(sandbox);

    @ParameterizedTest
    @CsvSource({"--help,-javaagent:conclave.jar=", "RUN --Help,--no-wait"})
    void helpShowsExamples(String arguments, String expected) {
        Result result = jar.finish(ConclaveJar.bare(arguments.split(" ", -1)));

        assertThat(result.exitCode()).isZero();
        assertThat(result.out()).contains("Examples:", "Exit codes", expected);
        assertThat(result.err()).isEmpty();
    }

    @Test
    void versionIsTheBuilds() {
        assertThat(jar.finish(ConclaveJar.bare("--version")).out()).matches("conclave \\d+\\.\\d+\\.\\d+\\S*\n");
    }

    @Test
    void aCommandMustBeNamed() {
        assertThat(jar.finish(ConclaveJar.bare()))
                .isEqualTo(new Result(
                        64,
                        "",
                        "conclave: Name a command: status, watch, run, forget, resize or delete. See --help.\n"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    status | --jsno                        | 64 | Did you mean --json?
                    status | --json                        | 69 | there is no such domain
                    run    | --lock a                      | 64 | needs a command
                    run    | --lock a --election b -- true | 64 | either --lock or --election
                    run    | --lock a -w soon -- true      | 64 | "soon" is not a length of time
                    run    | --lock a -w 1 -n -- true      | 64 | not both
                    run    | --lock --no-wait -- true      | 64 | as in --lock=-name
                    run    | --lock a -c echo hello        | 64 | put it in quotes
                    run    | --lock a --names 1,000 true   | 64 | plain digits
                    run    | --lock a --members 2000 true  | 64 | from 1 to 1024
                    run    | --lock a --engine memory true | 64 | lives inside one JVM
                    status | --engine memory://tests       | 64 | lives inside one JVM
                    run    | --lock a --engine zookeeper true | 64 | zookeeper/target/conclave.jar
                    watch  | --engine ZooKeeper:           | 64 | zookeeper/target/conclave.jar
                    resize | --names 9                     | 69 | there is no such domain
                    resize | --group g                     | 64 | needs a capacity
                    delete | --engine host                 | 69 | there is no such domain
                    forget | --all                         | 69 | there is no such domain
                    forget | --all --lock a                | 64 | either --lock or --all
                    run    | --lock= -- true               | 64 | must not be empty
                    """)
    void aMistakeGetsOneLineAndCreatesNothing(String command, String arguments, int exitCode, String reason) {
        Result result = jar.finish(command, arguments.split(" ", -1));

        assertThat(result.exitCode()).isEqualTo(exitCode);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).hasLineCount(1).startsWith("conclave: ").contains(reason);
        assertThat(sandbox.directory()).isEmptyDirectory();
    }
}
