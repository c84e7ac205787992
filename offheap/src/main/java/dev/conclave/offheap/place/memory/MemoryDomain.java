package dev.conclave.offheap.place.memory;

import dev.conclave.ConclaveException;
import dev.conclave.MemberSettings;
import dev.conclave.core.argument.Quoting;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.MemberRecord;
import dev.conclave.offheap.place.DomainLabel;
import dev.conclave.offheap.place.Liveness;
import dev.conclave.offheap.place.Place;
import dev.conclave.offheap.place.Storage;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** A domain on the heap. It lasts until its last member is closed, whether or not that had crashed. */
public final class MemoryDomain implements Liveness {
    /** By address and name. Its monitor also guards each domain's count of members. */
    private static final Map<List<String>, MemoryDomain> OPEN = new HashMap<>();

    private final List<String> key;
    private final DomainLabel label;
    private final Storage storage;
    private final Map<Long, MemoryLinks> living = new ConcurrentHashMap<>();

    private int members;
    private long lastIncarnation;

    private MemoryDomain(MemberSettings settings) {
        DomainLayout layout = new DomainLayout(settings.forNewDomain());
        this.key = keyOf(settings);
        this.label = new DomainLabel(
                settings.domain(),
                Path.of(""),
                describe(settings),
                "To change a setting, close every member and name it when opening the first.");
        this.storage = new Storage(
                new PagedRegisters(layout.trailer() + 1),
                layout,
                ThreadLocalRandom.current().nextLong(),
                true);
    }

    /** Returns a joiner's place in the domain, which is created if need be. The caller must close its presence. */
    public static Place enter(MemberSettings settings) {
        synchronized (OPEN) {
            MemoryDomain domain = OPEN.get(keyOf(settings));
            if (domain == null) {
                domain = new MemoryDomain(settings);
            }
            settings.requireMetBy(domain.storage.layout().settings(), domain.label.text(), domain.label.howToResize());
            Place place = domain.newPlace(++domain.lastIncarnation);
            domain.members++;
            OPEN.put(domain.key, domain);
            return place;
        }
    }

    /** Returns the domain for reading, or throws if it has no member. */
    public static MemoryDomain find(MemberSettings settings) {
        synchronized (OPEN) {
            MemoryDomain domain = OPEN.get(keyOf(settings));
            if (domain == null) {
                throw new ConclaveException("Cannot open " + describe(settings)
                        + ": there is no such domain. In memory, a domain ends with its last member.");
            }
            return domain;
        }
    }

    private static List<String> keyOf(MemberSettings settings) {
        return List.of(settings.address(), settings.domain());
    }

    private static String describe(MemberSettings settings) {
        return "domain \"" + settings.domain() + "\" in " + Quoting.escape(settings.address());
    }

    private Place newPlace(long incarnation) {
        CrashableRegisters registers = new CrashableRegisters(storage.registers());
        MemoryLinks links = new MemoryLinks(living, storage.layout().settings().members());
        living.put(incarnation, links);
        return new Place(
                label,
                storage.through(registers),
                new MemoryEntrance(incarnation),
                this,
                new MemoryPresence(this, incarnation, registers),
                links);
    }

    /** From now on this incarnation counts as dead. */
    void endLifeOf(long incarnation) {
        MemoryLinks links = living.remove(incarnation);
        if (links != null) {
            links.breakOff();
        }
    }

    void leave() {
        synchronized (OPEN) {
            if (--members == 0) {
                OPEN.remove(key);
            }
        }
    }

    public DomainLabel label() {
        return label;
    }

    public Storage storage() {
        return storage;
    }

    @Override
    public Verdict judge(int slot, long incarnation) {
        return living.containsKey(incarnation) ? Verdict.ALIVE : Verdict.DEAD;
    }

    @Override
    public void removeTraces(long incarnation, @Nullable MemberRecord record) {}
}
