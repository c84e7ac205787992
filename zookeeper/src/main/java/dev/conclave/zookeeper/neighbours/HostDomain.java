package dev.conclave.zookeeper.neighbours;

import dev.conclave.Backend;
import dev.conclave.Conclave;
import dev.conclave.MemberSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HexFormat;

/** The small domain of the host engine that the members on one host share, and what identifies it. */
final class HostDomain implements AutoCloseable {
    private static final int MEMBERS = 64;
    private static final int NAMES = 256;
    private static final int MAX_KEPT_CHARS = 40;

    private final Conclave member;
    private final Path file;
    private final String place;

    private HostDomain(Conclave member, Path file) throws IOException {
        this.member = member;
        this.file = file;
        this.place = identify(file);
    }

    /** {@code root} is the path of the ZooKeeper domain, which with the prefix keeps this one apart from all others. */
    static HostDomain open(MemberSettings settings, String root) throws IOException {
        String domain = settings.domain();
        String name = "zookeeper-" + domain.substring(0, Math.min(domain.length(), MAX_KEPT_CHARS)) + "-"
                + HexFormat.of().toHexDigits(root.hashCode());
        Conclave.Builder builder = Conclave.builder(name)
                .backend(Backend.JDK)
                .members(MEMBERS)
                .names(NAMES)
                .decisions(0);
        settings.directory().ifPresent(builder::directory);
        settings.group().ifPresent(builder::group);
        Conclave member = builder.open();
        try {
            return new HostDomain(member, member.status().directory().resolve(name + ".registers"));
        } catch (IOException | RuntimeException e) {
            member.close();
            throw e;
        }
    }

    /** It never opens the file: closing a descriptor would drop this process's locks on it. */
    private static String identify(Path file) throws IOException {
        Object key = Files.readAttributes(file, BasicFileAttributes.class).fileKey();
        if (key == null) {
            throw new IOException("The file system does not identify " + file);
        }
        return Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip() + " " + key;
    }

    Conclave member() {
        return member;
    }

    /** The boot, and the device and inode of the domain's file. */
    String place() {
        return place;
    }

    /** Tells whether the member still works, and its file has not been replaced, as by a copy. */
    boolean isIntact() {
        try {
            member.member();
            return identify(file).equals(place);
        } catch (IOException | IllegalStateException e) {
            return false;
        }
    }

    @Override
    public void close() {
        member.close();
    }
}
