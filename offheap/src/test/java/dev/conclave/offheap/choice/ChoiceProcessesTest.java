package dev.conclave.offheap.choice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Choice;
import dev.conclave.testing.Crowd;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ChoiceProcessesTest {
    private static final List<String> DISKS = List.of("red", "green", "blue", "grey");

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    @Test
    void sixProcessesWithPathsOfTheirOwnAgreeOnEveryChoiceThoughSomeAreKilled() throws IOException {
        List<Path> disks = new ArrayList<>();
        for (String disk : DISKS) {
            disks.add(Files.createDirectory(sandbox.directory().resolve(disk)));
        }

        Map<String, List<String>> answers = Crowd.race(i -> sandbox.fork(Chooser.class, Integer.toString(i)));

        assertThat(answers)
                .hasSize(Crowd.OBJECTS)
                .allSatisfy((name, chosen) -> assertThat(chosen)
                        .hasSizeGreaterThanOrEqualTo(Crowd.SURVIVORS)
                        .containsOnly(Choice.among(name, disks).getFileName().toString()));
        assertThat(disks).allSatisfy(disk -> assertThat(disk.toFile().list()).hasSize(Crowd.OBJECTS));
    }

    /** Sees the disks through links of its own, in an order of its own. */
    static final class Chooser {
        public static void main(String[] args) throws IOException {
            Path root = Path.of(args[0]);
            List<String> order = new ArrayList<>(DISKS);
            Collections.shuffle(order, new Random(Integer.parseInt(args[1])));
            List<Path> mounts = new ArrayList<>();
            for (String disk : order) {
                Path mount = root.resolve("mount-" + args[1] + "-" + mounts.size());
                mounts.add(Files.createSymbolicLink(mount, root.resolve(disk)));
            }
            Crowd.serve(object -> {
                String name = "choice-" + object;
                Crowd.answer(name, order.get(mounts.indexOf(Choice.among(name, mounts))));
            });
        }
    }
}
