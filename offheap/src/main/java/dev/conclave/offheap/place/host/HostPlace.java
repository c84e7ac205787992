package dev.conclave.offheap.place.host;

import dev.conclave.Backend;
import dev.conclave.ConclaveException;
import dev.conclave.MemberSettings;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.place.DomainLabel;
import dev.conclave.offheap.place.Place;
import dev.conclave.offheap.place.host.file.Access;
import dev.conclave.offheap.place.host.file.DomainDirectory;
import dev.conclave.offheap.place.host.file.DomainPaths;
import dev.conclave.offheap.place.host.file.OtherCase;
import dev.conclave.offheap.place.host.file.RegisterFile;
import dev.conclave.offheap.place.host.register.Backends;
import dev.conclave.support.Log;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Opens a domain's files for a joiner, creating them if need be, and shows the joiner's signs of life. */
public final class HostPlace {
    private HostPlace() {}

    /** The caller must close the place's presence and its links. */
    public static Place open(MemberSettings settings) throws IOException {
        String domain = settings.domain();
        Path directory = settings.directory().orElse(null);

        // Whatever can be refused without touching the disk is refused first.
        DomainDirectory.requirePosix(domain);
        NetworkWarmUp.startOnce();
        Backend backend = Backends.resolve(settings.backend());
        Access access = Access.of(settings.group().orElse(null));
        DomainLayout fresh = DomainCreation.isNeeded(DomainPaths.of(domain, directory))
                ? new DomainLayout(settings.forNewDomain())
                : null;

        DomainPaths paths = DomainDirectory.prepare(domain, directory, access);
        if (fresh != null) {
            DomainCreation.create(paths, access, fresh);
            warnOfOtherCase(paths, OtherCase.of(domain, directory));
        }
        Deque<Closeable> opened = new ArrayDeque<>();
        try {
            DomainLabel label = paths.label();
            RegisterFile file = keep(opened, RegisterFile.open(paths, access, backend));
            settings.requireMetBy(file.layout().settings(), label.text(), label.howToResize());
            MembersFile membersFile = keep(opened, MembersFile.openOrCreate(paths, access));
            Sockets sockets = keep(opened, new Sockets(paths));
            LifeSigns signs = new LifeSigns(file, membersFile, sockets);
            OwnSocket own = keep(opened, OwnSocket.open(membersFile, sockets, signs.filesTag(), signs.self(), access));
            SocketLinks links = keep(
                    opened,
                    new SocketLinks(
                            own.listener(),
                            sockets,
                            signs,
                            file.layout().settings().members()));
            signs.warmUp(own.key());
            links.warmUp(own.key());
            return new Place(
                    label,
                    file.storage(),
                    new HostEntrance(paths, file, membersFile, sockets, own, signs.self(), backend),
                    signs,
                    new HostPresence(file, membersFile, sockets, own),
                    links);
        } catch (IOException | RuntimeException | Error e) {
            for (Closeable resource : opened) {
                try {
                    resource.close();
                } catch (IOException suppressed) {
                    e.addSuppressed(suppressed);
                }
            }
            throw e;
        }
    }

    private static void warnOfOtherCase(DomainPaths created, @Nullable String other) {
        if (other != null) {
            Log.warn(
                    "Created " + created + ", although there is a domain \"" + other
                            + "\". Letter case counts, so the members of the two do not exclude each other.",
                    null);
        }
    }

    /** Explains an I/O error that came up while opening the domain. */
    public static ConclaveException refusal(MemberSettings settings, IOException cause) {
        return DomainPaths.of(settings.domain(), settings.directory().orElse(null))
                .refusal(cause);
    }

    private static <T extends Closeable> T keep(Deque<Closeable> opened, T resource) {
        opened.push(resource);
        return resource;
    }
}
