package dev.conclave.contract;

import dev.conclave.Backend;
import dev.conclave.Conclave;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** A domain in a directory of its own, which every member reaches through one back end. */
public final class HostFixture extends Fixture {
    private final Backend backend;

    private final boolean rejoins;

    public HostFixture(Backend backend) {
        this(backend, false);
    }

    HostFixture(Backend backend, boolean rejoins) {
        this.rejoins = rejoins;
        this.backend = backend;
    }

    @Override
    protected Locator locator() {
        String directory = sandbox.directory().toString();
        Backend chosen = backend;
        boolean rejoin = rejoins;
        return () -> Conclave.builder(Sandbox.DOMAIN)
                .directory(Path.of(directory))
                .backend(chosen)
                .rejoin(rejoin);
    }

    @Override
    public Victim victim() {
        return new ForkedVictim(sandbox, backend == Backend.CHRONICLE ? Child.CHRONICLE_FLAGS : List.of(), locator());
    }

    @Override
    public List<String> traces() {
        return Arrays.stream(sandbox.directory().toFile().list()).sorted().toList();
    }
}
