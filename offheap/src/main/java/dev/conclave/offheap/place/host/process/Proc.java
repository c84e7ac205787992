package dev.conclave.offheap.place.host.process;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** Reads Linux's {@code /proc}. What is missing or forbidden reads as empty, and so does all of it on other systems. */
public final class Proc {
    /** Other systems may have a {@code /proc} too, which means something else. */
    public static final boolean IS_LINUX = "Linux".equals(System.getProperty("os.name"));

    private static final String BOOT_ID = "sys/kernel/random/boot_id";
    private static final int CAP_SYS_PTRACE = 19;

    private Proc() {}

    /** Reads a file, such as {@code "self/stat"}. */
    public static String read(String file) {
        if (!IS_LINUX) {
            return "";
        }
        try (InputStream in = new FileInputStream("/proc/" + file)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
        } catch (IOException e) {
            return "";
        }
    }

    /** Reads a symbolic link, such as {@code "self/ns/pid"}. */
    public static String link(String file) {
        try {
            return IS_LINUX ? Files.readSymbolicLink(Path.of("/proc", file)).toString() : "";
        } catch (IOException e) {
            return "";
        }
    }

    /** Lists the entries of a directory that are numbers: processes in {@code ""}, descriptors in {@code "self/fd"}. */
    public static List<String> numbered(String directory) {
        String[] names = IS_LINUX ? new File("/proc/" + directory).list() : null;
        List<String> numbers = new ArrayList<>();
        for (String name : names == null ? new String[0] : names) {
            if (Character.isDigit(name.charAt(0))) {
                numbers.add(name);
            }
        }
        return numbers;
    }

    /** This process's effective user id. */
    public static OptionalLong userId() {
        return effectiveId("\nUid:\t");
    }

    /** This process's effective group id. */
    public static OptionalLong groupId() {
        return effectiveId("\nGid:\t");
    }

    private static OptionalLong effectiveId(String label) {
        String status = read("self/status");
        int line = status.indexOf(label);
        if (line < 0) {
            return OptionalLong.empty();
        }
        int effective = status.indexOf('\t', line + label.length()) + 1;
        return OptionalLong.of(Long.parseLong(status, effective, status.indexOf('\t', effective), 10));
    }

    /** Tells whether it was mounted for this process's PID namespace. If not, it shows others under our PIDs. */
    public static boolean showsOwnNamespace() {
        return link("self").equals(Long.toString(ProcessHandle.current().pid()));
    }

    /** Tells whether a process may be missing from it although it runs, as with the mount option {@code hidepid}. */
    public static boolean mayHideProcesses() {
        try {
            MountTable.Mount mount = new MountTable().of(Path.of("/proc"));
            return mount == null || (mount.options().contains("hidepid=") && !mayTraceAll());
        } catch (IOException cannotTell) {
            return true;
        }
    }

    /** A capability reaches all processes only from the first user namespace, which maps every id. */
    private static boolean mayTraceAll() {
        String status = read("self/status");
        int at = status.indexOf("\nCapEff:\t") + "\nCapEff:\t".length();
        return status.contains("\nCapEff:\t")
                && (Long.parseUnsignedLong(status, at, status.indexOf('\n', at), 16) >> CAP_SYS_PTRACE & 1) != 0
                && read("self/uid_map").endsWith(" 4294967295");
    }

    /** The kernel's boot id. It is empty where a container has mounted one of its own, as systemd-nspawn and LXC do. */
    public static String bootId() {
        try {
            MountTable mounts = new MountTable();
            MountTable.Mount mount = mounts.of(Path.of("/proc", BOOT_ID));
            boolean genuine =
                    mount != null && mount.type().equals("proc") && !mounts.coversAnyOf("/proc/sys/kernel/random");
            return genuine ? read(BOOT_ID) : "";
        } catch (IOException cannotTell) {
            return "";
        }
    }

    /** Tells whether an absolute path leads to the same file for a process as for this one. */
    public static boolean sharesPath(String pid, Path path) {
        try {
            return Files.isSameFile(Path.of("/proc", pid, "root", path.toString()), path);
        } catch (IOException e) {
            return false;
        }
    }
}
