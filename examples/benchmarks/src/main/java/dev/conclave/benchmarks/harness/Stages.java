package dev.conclave.benchmarks.harness;

import dev.conclave.benchmarks.peers.Peer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A stage for each of several peers, all open at once so that their rounds can alternate. */
public final class Stages implements AutoCloseable {
    private final Bench bench;
    private final List<Stage> open = new ArrayList<>();

    public Stages(Bench bench) {
        this.bench = bench;
    }

    public Stage add(Peer peer) throws Exception {
        Stage stage = bench.stage(peer);
        open.add(stage);
        return stage;
    }

    @Override
    public void close() throws IOException {
        for (Stage stage : open) {
            stage.close();
        }
    }
}
