package dev.conclave.examples;

import dev.conclave.Conclave;
import dev.conclave.Consensus.Algorithm;
import java.nio.file.Path;

/** Every process that runs this in one directory prints the same schema and seed, whatever it proposes. */
public final class ConsensusExample {
    private ConsensusExample() {}

    /** Takes the domain's directory, then a schema version and a number to propose. */
    public static void main(String[] args) {
        if (args.length != 3) {
            throw new IllegalArgumentException("Usage: ConsensusExample DIRECTORY SCHEMA SEED");
        }
        String mySchema = args[1];
        long mySeed = Long.parseLong(args[2]);
        try (Conclave conclave =
                Conclave.builder("example").directory(Path.of(args[0])).open()) {
            String schema = conclave.consensus("schema").propose(mySchema);
            long seed = conclave.consensus("seed", Algorithm.RANDOMIZED).propose(mySeed);
            System.out.println("Agreed on schema " + schema + " and seed " + seed);
        }
    }
}
