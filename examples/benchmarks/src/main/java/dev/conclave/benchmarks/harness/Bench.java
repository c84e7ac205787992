package dev.conclave.benchmarks.harness;

import dev.conclave.benchmarks.peers.Peer;
import dev.conclave.benchmarks.peers.Venue;
import dev.conclave.benchmarks.report.Section;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What one run offers its suites.
 *
 * @param scratch a directory in memory that goes when the run ends
 * @param wanted the peers that the user asked for
 * @param jvmFlags what the user adds to every forked JVM
 */
public record Bench(Path scratch, Effort effort, Set<Peer> wanted, List<String> jvmFlags) {
    /** Long enough that a server never takes a lock from a client that is only slow. */
    private static final Duration USUAL_TIMEOUT = Duration.ofSeconds(30);

    /** Returns the wanted peers that suit a suite, and says in its section which of them cannot run here. */
    public List<Peer> peers(Predicate<Peer> suitable, Section section) {
        List<Peer> peers = Arrays.stream(Peer.values())
                .filter(suitable.and(wanted::contains))
                .toList();
        if (peers.contains(Peer.REDIS) && !Peer.REDIS.isInstalled()) {
            section.paragraph("Redis was skipped, because `redis-server` is not on the `PATH`.");
        }
        return peers.stream().filter(Peer::isInstalled).toList();
    }

    /** Returns Conclave's wanted back ends. */
    public List<Peer> backends() {
        return wanted.stream().filter(Peer::isConclave).sorted().toList();
    }

    public Stage stage(Peer peer) throws Exception {
        return stage(peer, USUAL_TIMEOUT);
    }

    /**
     * Gives a peer a fresh directory and, if it needs one, a server that gives up on a client after {@code timeout}.
     */
    public Stage stage(Peer peer, Duration timeout) throws Exception {
        Venue venue = new Venue(peer, newDirectory(), Venue.freePort(), timeout);
        return new Stage(venue, jvmFlags, venue.startServer());
    }

    /** Gives a peer a fresh directory, and the server of another's venue. */
    public Stage stageBeside(Venue other, Peer peer) throws IOException {
        return new Stage(new Venue(peer, newDirectory(), other.port(), other.timeout()), jvmFlags, () -> {});
    }

    private Path newDirectory() throws IOException {
        return Files.createTempDirectory(scratch, "");
    }
}
