package dev.conclave.spring.zookeeper;

import dev.conclave.Conclave;
import dev.conclave.zookeeper.ZooKeeperMember;
import org.apache.curator.framework.CuratorFramework;
import org.springframework.util.ClassUtils;

/** Recognizes the ZooKeeper engine's members and clients. It loads neither library unless the application has both. */
public final class Ensembles {
    private static final boolean AVAILABLE = isPresent("dev.conclave.zookeeper.ZooKeeperMember")
            && isPresent("org.apache.curator.framework.CuratorFramework");

    private Ensembles() {}

    private static boolean isPresent(String type) {
        return ClassUtils.isPresent(type, Ensembles.class.getClassLoader());
    }

    public static boolean isAvailable() {
        return AVAILABLE;
    }

    /** Such a member can lose what it holds, and waits for the network to release it or to read the status. */
    public static boolean isMember(Conclave member) {
        return AVAILABLE && ZooKeeperMember.of(member).isPresent();
    }

    /** Tells whether a member counts on a session. A closed one does until its last hold ends. */
    public static boolean hasSession(Conclave member) {
        return isMember(member)
                && !ZooKeeperMember.of(member).orElseThrow().validFor().isZero();
    }

    public static boolean isClient(Class<?> type) {
        return AVAILABLE && CuratorFramework.class.isAssignableFrom(type);
    }
}
