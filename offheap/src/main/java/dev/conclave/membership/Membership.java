package dev.conclave.membership;

import dev.conclave.Member;
import dev.conclave.core.lock.Pins;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.file.DomainPaths;
import dev.conclave.file.FileStat;
import dev.conclave.file.RegisterFile;
import dev.conclave.format.DomainLayout;
import dev.conclave.format.MemberId;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A member's place in its domain: its slot, its files and its signs of life. */
public final class Membership {
    private final DomainPaths paths;
    private final RegisterFile file;
    private final MembersFile membersFile;
    private final LifeSigns signs;
    private final Undertaker undertaker;
    private final Beacon beacon;
    private final Member member;
    private final long id;
    private final Pins pins;
    private final Lifecycle lifecycle;
    private volatile long coarseMillis = System.currentTimeMillis();
    private long heartbeat;

    Membership(
            DomainPaths paths,
            RegisterFile file,
            MembersFile membersFile,
            LifeSigns signs,
            Undertaker undertaker,
            Beacon beacon,
            Member member) {
        this.paths = paths;
        this.file = file;
        this.membersFile = membersFile;
        this.signs = signs;
        this.undertaker = undertaker;
        this.beacon = beacon;
        this.member = member;
        this.id = MemberId.of(member.slot(), beacon.badge().incarnation());
        this.pins = new Pins(signs.slots(), member.slot(), beacon.badge().incarnation());
        this.lifecycle = new Lifecycle(paths);
    }

    public DomainPaths paths() {
        return paths;
    }

    public RegisterFile file() {
        return file;
    }

    public CasRegisters registers() {
        return file.registers();
    }

    public DomainLayout layout() {
        return file.layout();
    }

    public Member member() {
        return member;
    }

    /** This member's {@link MemberId}. */
    public long id() {
        return id;
    }

    public Pins pins() {
        return pins;
    }

    public Slots slots() {
        return signs.slots();
    }

    public LifeSigns signs() {
        return signs;
    }

    public Undertaker undertaker() {
        return undertaker;
    }

    public Lifecycle lifecycle() {
        return lifecycle;
    }

    /** The wall clock as of the last {@link #upkeep}. It costs the lock's fast path one read, not a clock call. */
    public long coarseMillis() {
        return coarseMillis;
    }

    /** From now on this member counts as alive while its ward is, even after its own death. A member has one ward. */
    public void adopt(Ward ward) {
        lifecycle.check();
        slots().setWard(member.slot(), ward);
    }

    Beacon beacon() {
        return beacon;
    }

    /** Runs ahead of need what the agent thread will run. Call it before that thread starts. */
    public void warmUp() throws IOException {
        signs.warmUp(beacon.badge());
        upkeep();
    }

    /** Checks the files, renews the locked byte and beats the heartbeat. Only the agent thread calls it. */
    public void upkeep() throws IOException {
        coarseMillis = System.currentTimeMillis();
        membersFile.renew(beacon.badge());
        if (lifecycle.areRegistersLost() || !areRegistersOurs()) {
            // The registers no longer show what this member holds, so nobody may join them until it has left.
            membersFile.renewAsStranger(beacon.badge());
            lifecycle.failWithRegistersLost("its register file was truncated or overwritten");
            return;
        }
        String loss = lostFile();
        if (loss != null) {
            lifecycle.fail(loss);
            return;
        }
        // Counted second: an error in between must not look like a heartbeat that went back.
        slots().setHeartbeat(member.slot(), heartbeat + 1);
        heartbeat++;
    }

    /** A heartbeat that went back shows that an older copy was written over the file. */
    private boolean areRegistersOurs() throws IOException {
        return file.isWhole() && slots().isPresent(id) && slots().heartbeat(member.slot()) == heartbeat;
    }

    /** Says which file is no longer at its path, if any. */
    private @Nullable String lostFile() {
        try {
            if (!file.isInPlace()) {
                return "its register file was deleted or replaced";
            }
            if (!membersFile.isInPlace()) {
                return "its members file was deleted or replaced";
            }
            return FileStat.isStill(beacon.socket(), beacon.socketInode())
                    ? null
                    : "its socket was deleted or replaced";
        } catch (IOException e) {
            return "its files are out of reach (" + e + ")";
        }
    }

    /** Frees the slot, then ends the signs of life. No thread of this member may write a register afterwards. */
    public void leave() throws IOException {
        try (file;
                signs;
                beacon) {
            // Even in a restored copy, where a slot that stayed taken would keep newcomers out.
            if (file.isWhole()) {
                slots().vacate(member.slot(), beacon.badge().incarnation());
            }
            undertaker.tidy();
        }
    }
}
