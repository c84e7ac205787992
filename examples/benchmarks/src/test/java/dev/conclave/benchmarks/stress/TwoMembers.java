package dev.conclave.benchmarks.stress;

import dev.conclave.Backend;
import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.benchmarks.harness.Scratch;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** The domain of one stress JVM. Its two members share nothing but the file, and each uses one back end. */
final class TwoMembers {
    /** One lock, as each member sees it. */
    record Handles(FencedLock first, FencedLock second) {}

    private static final Path DIRECTORY = Scratch.untilExit();
    static final Conclave FIRST = join(Backend.JDK);
    static final Conclave SECOND = join(Backend.CHRONICLE);

    /** Trials take turns at these, so that the two actors meet at a lock only when they are in the same trial. */
    private static final List<Handles> LOCKS = IntStream.range(0, 512)
            .mapToObj(i -> new Handles(FIRST.lock("lock-" + i), SECOND.lock("lock-" + i)))
            .toList();

    private static final AtomicInteger trials = new AtomicInteger();

    private TwoMembers() {}

    static Handles nextLock() {
        return LOCKS.get(Math.floorMod(trials.getAndIncrement(), LOCKS.size()));
    }

    private static Conclave join(Backend backend) {
        return Conclave.builder("stress").directory(DIRECTORY).backend(backend).open();
    }
}
