package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.metrics.ConclaveMetrics;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;

class MetricsTest extends StarterFixture {
    private final MeterRegistry registry = new SimpleMeterRegistry();

    static class Orders {
        @Exclusive(value = "order-#{#id}", onTimeout = Exclusive.OnTimeout.SKIP)
        void with(int id, Runnable work) {
            work.run();
        }
    }

    static class OwnBinder {
        @Bean
        ConclaveMetrics metrics(Conclave conclave) {
            return new ConclaveMetrics(conclave);
        }
    }

    private long holds(String tag) {
        return registry.get("conclave.lock.hold").tag("lock", tag).timer().count();
    }

    private double timeouts(String tag) {
        return registry.get("conclave.lock.timeouts").tag("lock", tag).counter().count();
    }

    private static void holding(FencedLock lock, Runnable work) {
        lock.lock();
        try {
            work.run();
        } finally {
            lock.unlock();
        }
    }

    @Test
    void theLocksOfOneTemplateShareItsMeters() {
        ApplicationContext context = start(Orders.class, OwnBinder.class);
        context.getBean(ConclaveMetrics.class).bindTo(registry);
        Orders orders = context.getBean(Orders.class);
        int meters = registry.getMeters().size();

        IntStream.range(0, 200).forEach(id -> orders.with(id, () -> {}));
        holding(rival().lock("order-1"), () -> orders.with(1, () -> {}));
        assertThat(registry.getMeters()).hasSize(meters);
        assertThat(holds("order-#{#id}")).isEqualTo(200);
        assertThat(timeouts("order-#{#id}")).isEqualTo(1);

        orders.with(1, () -> holding(context.getBean(Conclave.class).lock("inner"), () -> {}));
        assertThat(holds("inner")).isEqualTo(1);
    }

    @Test
    void whatTheApplicationDeclaresStartsAtZero() {
        runner().withBean(Orders.class)
                .withPropertyValues("conclave.locks=invoices")
                .run(context -> context.getBean(ConclaveMetrics.class).bindTo(registry));
        assertThat(new String[] {"order-#{#id}", "invoices", "default"})
                .allSatisfy(tag -> assertThat(timeouts(tag)).isZero());
    }
}
