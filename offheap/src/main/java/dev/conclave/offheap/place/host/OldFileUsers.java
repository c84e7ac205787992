package dev.conclave.offheap.place.host;

import dev.conclave.ConclaveException;
import dev.conclave.offheap.place.host.file.DomainPaths;
import dev.conclave.offheap.place.host.process.Proc;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;

/** Looks for members that still use files of this domain which were deleted or replaced. See {@link MemberKey}. */
final class OldFileUsers {
    private OldFileUsers() {}

    static void refuseListening(DomainPaths paths, Sockets sockets, long filesTag) throws IOException {
        for (String name : paths.list()) {
            MemberKey key = MemberKey.ofSocketName(paths.domain(), name);
            if (key == null || key.filesTag() == filesTag) {
                continue;
            }
            Sockets.Answer answer = sockets.knock(key, Sockets.ANY_INODE);
            String who = "the member behind the socket " + name;
            if (answer == Sockets.Answer.OTHER_MOUNT) {
                throw refusalOfOtherMount(paths, who);
            }
            if (answer != Sockets.Answer.MISSING && !answer.showsNoOwner()) {
                throw refusal(paths, who);
            }
        }
    }

    /**
     * The last resort, for when no file is left that could show such a member: a process that has the deleted register
     * file open or, if the files were moved away, a socket that was bound here.
     */
    static void refuseVisibleInProc(DomainPaths paths, long filesTag) {
        String deleted = paths.registers() + " (deleted)";
        Set<String> sockets = socketsBoundHere(paths, filesTag);
        for (String pid : Proc.numbered("")) {
            for (String descriptor : Proc.numbered(pid + "/fd")) {
                String target = Proc.link(pid + "/fd/" + descriptor);
                // In another mount namespace, the same path may be the home of another, healthy domain.
                if (target.equals(deleted) || (sockets.contains(target) && Proc.sharesPath(pid, paths.directory()))) {
                    throw refusal(paths, "process " + pid);
                }
            }
        }
    }

    /** Returns what the descriptors of their sockets link to. The kernel lists each under its original path. */
    private static Set<String> socketsBoundHere(DomainPaths paths, long filesTag) {
        Set<String> sockets = new HashSet<>();
        String here = " " + paths.directory() + "/";
        // A line ends with the socket's inode and its path.
        for (String line : Proc.read("net/unix").split("\n", -1)) {
            int path = line.indexOf(here);
            MemberKey key =
                    path < 0 ? null : MemberKey.ofSocketName(paths.domain(), line.substring(path + here.length()));
            if (key != null && key.filesTag() != filesTag) {
                sockets.add("socket:[" + line.substring(line.lastIndexOf(' ', path - 1) + 1, path) + "]");
            }
        }
        return sockets;
    }

    static ConclaveException refusalOfOtherMount(DomainPaths paths, String who) {
        return paths.refusal(who + " reaches the directory through another mount: one of us uses an overlay, and the"
                + " other a layer under it, so neither can tell whether the other lives. Have all members use the same"
                + " mount, or share a volume. If that member is certainly gone, delete the domain's files.");
    }

    static ConclaveException refusal(DomainPaths paths, String who) {
        return paths.refusal("some of its files were deleted or replaced while in use, and " + who
                + " may still hold locks in them. Stop or close the old members, then try again."
                + " If they are certainly gone, delete the domain's remaining files.");
    }
}
