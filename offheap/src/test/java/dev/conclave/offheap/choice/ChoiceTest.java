package dev.conclave.offheap.choice;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.conclave.Choice;
import dev.conclave.ConclaveException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChoiceTest {
    private static final String NAME = "spool";
    private static final String DIFFERS = "differs from an earlier caller's";

    // Spelled out, because they are the file format.
    private static final String CELL = ".conclave-choice-627c012b20c46af50a2a1164318d3eff";
    private static final int IDENTITY = 0;
    private static final int SEAL = 8;
    private static final int VALUE = 16;
    private static final int VERSION = 40;

    @TempDir
    Path root;

    private Path a;
    private Path b;
    private Path c;

    @BeforeEach
    void createDirectories() throws IOException {
        a = Files.createDirectory(root.resolve("a"));
        b = Files.createDirectory(root.resolve("b"));
        c = Files.createDirectory(root.resolve("c"));
    }

    @Test
    void aCallerWithOtherPathsInAnotherOrderGetsItsOwnPathToTheSameDirectory() throws IOException {
        Path chosen = choose(a, b, c);
        Path alias = Files.createSymbolicLink(root.resolve("alias"), root);

        assertThat(choose(alias.resolve("c"), alias.resolve("a"), alias.resolve("b")))
                .isEqualTo(alias.resolve(chosen.getFileName()));
    }

    @Test
    void theChoiceFollowsADirectoryThatIsMoved() throws IOException {
        Path other = choose(a, b).equals(a) ? b : a;
        Path moved = Files.move(other.equals(a) ? b : a, root.resolve("moved"));
        assertThat(choose(other, moved)).isEqualTo(moved);
    }

    @Test
    void aSingleDirectoryIsChosen() {
        assertThat(choose(a)).isEqualTo(a);
        assertThat(choose(a)).isEqualTo(a);
    }

    @Test
    void namesAreChoicesOfTheirOwn() {
        for (String name : List.of("x", "X", "../x", "é".repeat(127) + "!")) {
            assertThat(Choice.among(name, List.of(a))).isEqualTo(a);
        }
        assertThat(choose(a, b)).isIn(a, b);
        assertThat(a.toFile().list()).hasSize(5);
    }

    @Test
    void eachDirectoryGetsOneCellInTheDocumentedFormat() throws IOException {
        Path chosen = choose(a, b);
        for (Path directory : List.of(a, b)) {
            assertThat(directory.toFile().list()).containsExactly(CELL);
            ByteBuffer cell = read(directory);
            assertThat(cell.capacity()).isEqualTo(512);
            assertThat(new String(bytes(directory), 24, 29, US_ASCII))
                    .isEqualTo("CONCLAVE CHOICE\n\1\0\0\0\5\0\0\0spool");
            assertThat(cell.getLong(VALUE) == -1).isEqualTo(directory.equals(chosen));
        }
        assertThat(read(a).getLong(IDENTITY)).isNotZero().isNotEqualTo(read(b).getLong(IDENTITY));
        assertThat(read(a).getLong(SEAL)).isNotZero().isEqualTo(read(b).getLong(SEAL));
    }

    @Test
    void theSealOfASetNeverChanges() {
        assertThat(CellFormat.sealOf(Arrays.stream(new long[] {3, -1}))).isEqualTo(0x3d16cbb68b946e5L);
    }

    @Test
    void eachStageIsFlushedAndALatecomerFlushesTheMarkAgain() throws IOException {
        Path chosen;
        Path events = root.resolve("events.jfr");
        try (Recording recording = new Recording()) {
            recording.enable("jdk.FileForce").withoutThreshold();
            recording.start();
            chosen = choose(a, b);
            choose(a, b);
            recording.dump(events);
        }
        Path cellA = a.resolve(CELL);
        Path cellB = b.resolve(CELL);
        Path marked = chosen.resolve(CELL);
        assertThat(RecordingFile.readAllEvents(events).stream()
                        .sorted(Comparator.comparing(RecordedEvent::getStartTime))
                        .map(event -> Path.of(event.getString("path")))
                        .filter(path -> path.startsWith(root) && !path.equals(events)))
                .containsExactly(cellA, cellB, a, b, cellA, cellB, marked, marked);
    }

    @Test
    void firstCallersThatRaceAgree() throws Exception {
        int callers = 4;
        CyclicBarrier start = new CyclicBarrier(callers);
        List<Callable<List<Path>>> tasks = IntStream.range(0, callers)
                .<Callable<List<Path>>>mapToObj(caller -> () -> {
                    List<Path> directories = new ArrayList<>(List.of(a, b, c));
                    Collections.rotate(directories, caller);
                    List<Path> choices = new ArrayList<>();
                    for (int i = 0; i < 25; i++) {
                        start.await(1, TimeUnit.MINUTES);
                        choices.add(Choice.among("race-" + i, directories));
                    }
                    return choices;
                })
                .toList();
        ExecutorService threads = Executors.newFixedThreadPool(callers);
        try {
            Set<List<Path>> outcomes = new HashSet<>();
            for (Future<List<Path>> outcome : threads.invokeAll(tasks)) {
                outcomes.add(outcome.get());
            }
            assertThat(outcomes).hasSize(1);
        } finally {
            threads.shutdownNow();
        }
    }

    @Test
    void anInterruptedCallerChoosesAndStaysInterrupted() {
        Thread.currentThread().interrupt();
        try {
            assertThat(choose(a, b)).isEqualTo(choose(b, a));
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void interruptsDuringACallDoNotFailIt() throws Exception {
        FutureTask<List<Path>> choices = new FutureTask<>(() -> IntStream.range(0, 10)
                .mapToObj(i -> Choice.among("name-" + i, List.of(a, b)))
                .toList());
        Thread caller = new Thread(choices);
        caller.start();
        for (int i = 0; i < 500 && !choices.isDone(); i++) {
            caller.interrupt();
            LockSupport.parkNanos(100_000);
        }
        assertThat(choices.get()).hasSize(10).isSubsetOf(a, b);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 30, 511})
    void aCellWhoseCreatorWasStoppedIsFinished(int length) throws IOException {
        choose(c);
        byte[] begun = Arrays.copyOf(bytes(c), length);
        Arrays.fill(begun, 0, Math.min(length, 24), (byte) 0);
        Files.write(a.resolve(CELL), begun);
        Files.write(b.resolve(CELL), new byte[512]);

        assertThat(choose(a, b)).isEqualTo(choose(b, a));
    }

    @Test
    void aSetWhoseSealerWasKilledIsFinishedByItsOwnCallersOnly() throws IOException {
        choose(a, b, c);
        for (Path directory : List.of(a, b, c)) {
            edit(directory, cell -> cell.putLong(VALUE, 0).putLong(SEAL, directory.equals(a) ? cell.getLong(SEAL) : 0));
        }
        assertRefused(DIFFERS, b, a);
        assertThat(choose(c, b, a)).isEqualTo(choose(a, b, c));
    }

    @Test
    void theMarkAloneKeepsTheChoiceWhenAPowerFailureLosesTheOtherValues() throws IOException {
        Path chosen = choose(a, b, c);
        for (Path directory : List.of(a, b, c)) {
            edit(directory, cell -> cell.putLong(VALUE, directory.equals(chosen) ? -1 : 0));
        }
        assertThat(choose(c, b, a)).isEqualTo(chosen);
    }

    @Test
    void aSubsetASupersetAndAnOverlappingSetAreRefusedAndChangeNothing() {
        Path chosen = choose(a, b);
        assertRefused(DIFFERS, a);
        assertRefused(DIFFERS, b);
        assertRefused(DIFFERS, c, a, b);
        assertRefused(DIFFERS, c, b);
        assertThat(c).isEmptyDirectory();
        assertThat(choose(b, a)).isEqualTo(chosen);
    }

    @Test
    void anUnmountedDiskIsNamedAndTheChoiceSurvivesIt() throws IOException {
        Path chosen = choose(a, b, c);
        Path disk = Files.move(chosen, root.resolve("unmounted"));
        Files.createDirectory(chosen);

        assertRefused(chosen + " has no cell", a, b, c);

        Files.delete(chosen);
        Files.move(disk, chosen);
        assertThat(choose(a, b, c)).isEqualTo(chosen);
    }

    @Test
    void setsThatChoseApartCannotBeMerged() {
        choose(a);
        choose(b, c);
        assertRefused(DIFFERS, a, b, c);
    }

    @Test
    void deletingEveryCellStartsANewChoice() throws IOException {
        choose(a, b);
        Files.delete(a.resolve(CELL));
        Files.delete(b.resolve(CELL));
        assertThat(choose(b, c)).isIn(b, c);
    }

    @Test
    void aMissingDirectoryIsRefusedBeforeAnyCellIsCreated() throws IOException {
        Path file = Files.createFile(root.resolve("file"));
        assertRefused(root.resolve("none") + " does not exist", a, root.resolve("none"));
        assertRefused(file + " does not exist or is not a directory", a, file);
        assertThat(a).isEmptyDirectory();
    }

    @Test
    void aDirectoryThatIsGivenTwiceIsRefusedUnderAnyPath() throws IOException {
        Path link = Files.createSymbolicLink(root.resolve("link"), a);
        for (Path again : List.of(a, link, b.resolve("../a"))) {
            assertRefused(a + " and " + again + " are the same directory", a, b, again);
        }
        assertThat(a).isEmptyDirectory();
    }

    @Test
    void aCopyOfACellIsRefused() throws IOException {
        choose(a, b);
        Files.copy(a.resolve(CELL), c.resolve(CELL));
        assertRefused("hold the same cell", a, b, c);
    }

    @Test
    void anUnwritableDirectoryOrCellIsRefused() throws IOException {
        Files.setPosixFilePermissions(b, PosixFilePermissions.fromString("r-x------"));
        assumeFalse(Files.isWritable(b), "Permissions do not bind this user");
        assertRefused(b + " is not writable", a, b);
        assertThat(a).isEmptyDirectory();

        Files.setPosixFilePermissions(Files.createFile(c.resolve(CELL)), PosixFilePermissions.fromString("r--------"));
        assertRefused("cannot write " + c.resolve(CELL), a, c);
    }

    @Test
    void aForeignFileIsRefusedAndKept() throws IOException {
        Files.writeString(b.resolve(CELL), "somebody's notes");
        assertRefused("is not a cell", a, b);
        assertThat(b.resolve(CELL)).hasContent("somebody's notes");
        assertThat(a).isEmptyDirectory();
    }

    @Test
    void aLinkInPlaceOfACellIsNotFollowed() throws IOException {
        Files.createSymbolicLink(b.resolve(CELL), c.resolve("target"));
        assertRefused("is not a regular file", a, b);
        assertThat(c).isEmptyDirectory();
    }

    @Test
    void aCellOfAnotherNameOrVersionIsRefused() throws IOException {
        Choice.among("other", List.of(c));
        try (Stream<Path> files = Files.list(c)) {
            Files.copy(files.findFirst().orElseThrow(), b.resolve(CELL));
        }
        assertRefused("belongs to another choice", b);

        choose(a);
        edit(a, cell -> cell.putInt(VERSION, 2));
        assertRefused("has format version 2", a);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 20, 100, 513})
    void aChosenCellOfTheWrongLengthIsRefused(int length) throws IOException {
        Path chosen = choose(a, b);
        Files.write(chosen.resolve(CELL), Arrays.copyOf(bytes(chosen), length));
        assertRefused(length == 0 ? "has no cell" : "is damaged", a, b);
    }

    @Test
    void noFlippedBitInTheChosenCellChangesTheChoice() throws IOException {
        Path chosen = choose(a, b);
        byte[] intact = bytes(chosen);
        for (int at = 0; at < 64; at++) {
            byte[] damaged = intact.clone();
            damaged[at] ^= (byte) (1 << at % 8);
            Files.write(chosen.resolve(CELL), damaged);
            assertRefused("", a, b);
        }
    }

    @Test
    void twoMarksAreRefused() throws IOException {
        edit(choose(a, b).equals(a) ? b : a, cell -> cell.putLong(VALUE, -1));
        assertRefused("and so is another cell", a, b);
    }

    @Test
    void badArgumentsAreRejected() {
        assertThatIllegalArgumentException().isThrownBy(this::choose).withMessageContaining("at least one directory");
        for (String name : List.of("", "x".repeat(256), "\ud800")) {
            assertThatIllegalArgumentException().isThrownBy(() -> Choice.among(name, List.of(a)));
        }
        assertThatNullPointerException().isThrownBy(() -> Choice.among(null, List.of(a)));
        assertThatNullPointerException().isThrownBy(() -> choose(a, null));
        assertThat(a).isEmptyDirectory();
    }

    private Path choose(Path... directories) {
        return Choice.among(NAME, Arrays.asList(directories));
    }

    private void assertRefused(String reason, Path... directories) {
        assertThatThrownBy(() -> choose(directories))
                .isInstanceOf(ConclaveException.class)
                .hasMessageContainingAll('"' + NAME + '"', reason);
    }

    private static byte[] bytes(Path directory) throws IOException {
        return Files.readAllBytes(directory.resolve(CELL));
    }

    private static ByteBuffer read(Path directory) throws IOException {
        return ByteBuffer.wrap(bytes(directory)).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static void edit(Path directory, Consumer<ByteBuffer> change) throws IOException {
        byte[] cell = bytes(directory);
        change.accept(ByteBuffer.wrap(cell).order(ByteOrder.LITTLE_ENDIAN));
        Files.write(directory.resolve(CELL), cell);
    }
}
