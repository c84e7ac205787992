package dev.conclave.offheap.tools.agent;

import static dev.conclave.testing.Sandbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.offheap.tools.cli.console.ToolMember;
import dev.conclave.support.SessionMember;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HalterTest {
    @Test
    void aLeaderHaltsWhileItsTermStillStands() {
        Queue<Duration> timesLeft = new ConcurrentLinkedQueue<>(IntStream.of(800, 200, 101, 100, 50)
                .mapToObj(Duration::ofMillis)
                .toList());
        SessionMember member = (SessionMember) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {SessionMember.class},
                (self, method, arguments) -> switch (method.getName()) {
                    case "sessionTimeout" -> Duration.ofSeconds(1);
                    case "validFor" -> timesLeft.remove();
                    default -> "the domain of a test";
                });
        List<List<Duration>> unreadAtHalts = new CopyOnWriteArrayList<>();

        new Halter(ToolMember.of(member), "main", () -> unreadAtHalts.add(List.copyOf(timesLeft)))
                .haltAheadOfExpiry(7, () -> true);

        eventually().until(() -> !unreadAtHalts.isEmpty());
        assertThat(unreadAtHalts).containsExactly(List.of(Duration.ofMillis(50)));
    }
}
