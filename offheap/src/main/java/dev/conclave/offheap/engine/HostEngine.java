package dev.conclave.offheap.engine;

import dev.conclave.Conclave;
import dev.conclave.ConclaveEngine;
import dev.conclave.DomainStatus;
import dev.conclave.MemberSettings;
import dev.conclave.SynchronizerStatus;
import dev.conclave.offheap.choice.DirectoryChoice;
import dev.conclave.offheap.place.Location;
import dev.conclave.offheap.place.host.HostLocation;
import dev.conclave.offheap.place.host.HostPlace;
import dev.conclave.offheap.place.host.ReadOnlyDomain;
import dev.conclave.offheap.primitives.status.StatusReader;
import dev.conclave.offheap.primitives.status.SynchronizerReader;
import dev.conclave.support.Observers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** The engine {@code host}: the processes of one host, over a memory-mapped file. */
public final class HostEngine implements ConclaveEngine, ConclaveEngine.DirectoryChooser {
    @Override
    public String name() {
        return "host";
    }

    @Override
    public void checkAddress(String address) {
        if (!address.equals(name())) {
            throw new IllegalArgumentException(
                    "Write only \"host\", and name a directory in the setting \"directory\".");
        }
    }

    @Override
    public Conclave open(MemberSettings settings) {
        try {
            Location location = new HostLocation(settings);
            return settings.rejoins()
                    ? RejoiningMember.join(location, settings.leaderLease())
                    : DomainMember.join(
                            location.open(), settings.leaderLease(), new Observers(), new Recovery(location, null));
        } catch (IOException e) {
            throw HostPlace.refusal(settings, e);
        }
    }

    @Override
    public DomainStatus inspect(MemberSettings settings) {
        return read(settings, domain -> StatusReader.read(domain.label(), domain.storage(), domain.signs()));
    }

    @Override
    public SynchronizerStatus inspectSynchronizers(MemberSettings settings) {
        return read(settings, domain -> SynchronizerReader.read(domain.storage(), domain.signs()));
    }

    private static <T> T read(MemberSettings settings, Function<ReadOnlyDomain, T> reader) {
        try (ReadOnlyDomain domain =
                ReadOnlyDomain.open(settings.domain(), settings.directory().orElse(null))) {
            return reader.apply(domain);
        } catch (IOException e) {
            throw HostPlace.refusal(settings, e);
        }
    }

    @Override
    public Path choose(String name, List<Path> directories) {
        return new DirectoryChoice(name, directories).choose();
    }
}
