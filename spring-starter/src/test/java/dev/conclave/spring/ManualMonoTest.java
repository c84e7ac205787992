package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

/** The reactive example of docs/spring.md. */
class ManualMonoTest extends StarterFixture {
    record Order(long id, String state, long token) {
        Order shipped() {
            return new Order(id, "shipped", token);
        }
    }

    static class Orders {
        Mono<Order> find(long id) {
            return Mono.just(new Order(id, "paid", 0));
        }

        Mono<Order> save(Order order, long token) {
            return Mono.just(new Order(order.id(), order.state(), token));
        }
    }

    static class Shipping {
        private final Orders orders = new Orders();

        @Exclusive("order-#{#id}")
        Mono<Order> ship(long id) {
            long token = Fencing.token();
            return orders.find(id).flatMap(order -> orders.save(order.shipped(), token));
        }
    }

    @Test
    void anOrderIsSavedWithItsToken() {
        Order saved = start(Shipping.class).getBean(Shipping.class).ship(7).block(PATIENCE);

        assertThat(saved.state()).isEqualTo("shipped");
        assertThat(saved.token()).isPositive();
    }
}
