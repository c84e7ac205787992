package dev.conclave.membership;

import dev.conclave.ConclaveException;
import dev.conclave.file.DomainPaths;
import dev.conclave.file.Proc;
import java.io.IOException;
import java.util.OptionalLong;

/** Looks for members that still use files of this domain which were deleted or replaced. See {@link Badge}. */
final class Strangers {
    private Strangers() {}

    static void refuseListening(DomainPaths paths, Sockets sockets, long filesTag) throws IOException {
        for (String name : paths.list()) {
            Badge badge = Badge.ofSocketName(paths.domain(), name);
            if (badge != null
                    && badge.filesTag() != filesTag
                    && sockets.knock(badge, Sockets.ANY_INODE) == Sockets.Answer.LISTENING) {
                throw refusal(paths, "the member behind the socket " + name);
            }
        }
    }

    /** The last resort, for when no file is left that could show a stranger. */
    static void refuseUsingDeletedFile(DomainPaths paths) {
        OptionalLong pid = Proc.processUsingDeleted(paths.registers());
        if (pid.isPresent()) {
            throw refusal(paths, "process " + pid.getAsLong());
        }
    }

    static ConclaveException refusal(DomainPaths paths, String who) {
        return paths.refusal("some of its files were deleted or replaced while in use, and " + who
                + " may still hold locks in them. Stop or close the old members, then try again."
                + " If they are certainly gone, delete the domain's remaining files.");
    }
}
