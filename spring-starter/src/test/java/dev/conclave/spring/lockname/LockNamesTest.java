package dev.conclave.spring.lockname;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.file.Path;
import java.time.DayOfWeek;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.aop.framework.ProxyFactory;

class LockNamesTest {
    private record Key(String region, Object part) {}

    private record Order(int id, Object unprinted) {
        @Override
        public String toString() {
            return "order-" + id;
        }
    }

    static class Entity {}

    static class Task implements Runnable {
        @Override
        public void run() {}
    }

    private static Object proxyOf(Object target) {
        return new ProxyFactory(target).getProxy();
    }

    static Stream<Object> printsAnIdentity() {
        Object opaque = new Object();
        return Stream.of(
                opaque,
                proxyOf(new Entity()),
                proxyOf(new Task()),
                new ProxyFactory(List.class, (MethodInterceptor) call -> "com.example.Seats@1f").getProxy(),
                List.of(1, opaque),
                List.of(new byte[1]),
                Optional.of(opaque),
                new Key("eu", opaque),
                new Key("eu", List.of(new Key("us", opaque))),
                Map.entry(opaque, 1),
                new TreeMap<>(Map.of(1, opaque)));
    }

    @ParameterizedTest
    @MethodSource("printsAnIdentity")
    void anIdentityIsRefusedWhereverItIsPrinted(Object value) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LockNames.textOf(value, "The key"))
                .withMessageContainingAll("The key", "no toString()");
    }

    static Stream<Object> printsInAnyOrder() {
        return Stream.of(
                Set.of("a", "b"),
                new HashSet<>(List.of("a")),
                Map.of("a", 1, "b", 2),
                Map.of("a", 1, "b", 2).values(),
                new LinkedHashMap<>(Map.of("a", 1)),
                new Key("eu", Set.of("a", "b")));
    }

    /** Refused at any size, so that the fault shows on the first call. */
    @ParameterizedTest
    @MethodSource("printsInAnyOrder")
    void aCollectionOrMapWithoutAFixedOrderIsRefused(Object value) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LockNames.textOf(value, "The key"))
                .withMessageContainingAll("The key", "order");
    }

    static Stream<Object> printsItsValue() {
        return Stream.of(
                "java.lang.Object@1f",
                List.of("java.lang.Object@1f", "a.b@cafe.example"),
                Arrays.asList(1, null),
                Optional.empty(),
                Path.of("a", "b"),
                Path.of("a.b@cafe"),
                new Key("eu", null),
                new Order(7, Set.of(new Object())),
                new TreeSet<>(Set.of("a", "b")),
                EnumSet.allOf(DayOfWeek.class),
                new TreeMap<>(Map.of("a", 1)),
                new EnumMap<>(Map.of(DayOfWeek.MONDAY, 1)));
    }

    @ParameterizedTest
    @MethodSource("printsItsValue")
    void anyOtherValueIsItsText(Object value) {
        assertThat(LockNames.textOf(value, "The key")).isEqualTo(value.toString());
    }
}
