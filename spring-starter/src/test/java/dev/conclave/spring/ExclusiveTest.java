package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Conclave;
import dev.conclave.DomainStatus.HeldLock;
import dev.conclave.FencedLock;
import dev.conclave.spring.Exclusive.OnTimeout;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.annotation.Autowired;

class ExclusiveTest extends StarterFixture {
    record Order(String region, int number) {}

    static class Orders {
        @Exclusive("order-#{#id}")
        <T> T with(Object id, Callable<T> work) throws Exception {
            return work.call();
        }

        @Exclusive("${spring.application.name}/#{#order.region.toUpperCase()}/#{#p0.number}")
        <T> T withParts(Order order, Supplier<T> work) {
            return work.get();
        }

        @Exclusive("#{'order-' + #id}")
        <T> T withJoined(Object id, Supplier<T> work) {
            return work.get();
        }

        @Exclusive(value = "order-1", waitFor = "${patience:20ms}")
        void impatient() {}

        @Exclusive(value = "order-1", waitFor = "0.01 s 5ms")
        void fractional() {}

        @Exclusive(value = "order-1", onTimeout = OnTimeout.SKIP)
        Optional<String> ifFree() {
            return Optional.of("ran");
        }

        @Exclusive
        <T> T unnamed(Supplier<T> work) {
            return work.get();
        }
    }

    private static List<String> heldNames(Conclave observer) {
        return observer.status().locks().stream().map(HeldLock::name).toList();
    }

    @Test
    void theMethodHoldsTheLockThatItsArgumentsNameAndSeesItsToken() throws Exception {
        Orders orders = start(Orders.class).getBean(Orders.class);
        Conclave rival = rival();
        orders.with(7, () -> {
            assertThat(rival.lock("order-7").tryLock()).isFalse();
            assertThat(Fencing.token()).isEqualTo(rival.status().locks().get(0).token());
            return assertThat(Fencing.previousHolderDied()).isFalse();
        });
        assertThat(orders.withParts(new Order("eu", 3), () -> heldNames(rival))).containsExactly("shop/EU/3");
        assertThat(heldNames(rival)).isEmpty();
        assertThatIllegalStateException().isThrownBy(Fencing::token).withMessageContaining("@Exclusive");
    }

    static class SpecialOrders extends Orders {
        @Override
        <T> T unnamed(Supplier<T> work) {
            return work.get();
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {Orders.class, SpecialOrders.class})
    void aLockWithNoNameIsNamedForTheAnnotatedMethod(Class<?> bean) {
        Conclave rival = rival();
        assertThat(start(bean).getBean(Orders.class).unnamed(() -> heldNames(rival)))
                .containsExactly("dev.conclave.spring.ExclusiveTest$Orders.unnamed");
    }

    @Test
    void aNestedCallHasItsOwnTokenAndRestoresTheOuterOne() throws Exception {
        Orders orders = start(Orders.class).getBean(Orders.class);
        long earlier = orders.with("outer", Fencing::token);
        orders.with("outer", () -> {
            long outer = Fencing.token();
            assertThat(outer).isGreaterThan(earlier);
            assertThat(orders.with("outer", Fencing::token)).isEqualTo(outer);
            long inner = orders.with("inner", Fencing::token);
            assertThat(orders.with("inner", Fencing::token)).isGreaterThan(inner);
            return assertThat(Fencing.token()).isEqualTo(outer);
        });
    }

    @Test
    void anArgumentIsTextAndNeverEvaluated() throws Exception {
        Orders orders = start(Orders.class).getBean(Orders.class);
        Conclave rival = rival();
        for (String id : List.of("#{1+1}", "${spring.application.name}", "T(Math).abs(-1)", "'}", " a ")) {
            assertThat(orders.with(id, () -> heldNames(rival))).containsExactly("order-" + id);
        }
    }

    @Test
    void anArgumentThatCannotNameALockIsRefused() {
        Orders orders = start(Orders.class).getBean(Orders.class);
        for (Object id : new Object[] {null, new Object(), new byte[1], List.of(new Object())}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> orders.with(id, () -> "ran"))
                    .withMessageContaining("#{#id}");
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> orders.withParts(null, () -> "ran"))
                .withMessageContaining("#order.region");
    }

    @Test
    void anArgumentThatAnExpressionJoinsToTextIsCheckedToo() {
        Orders orders = start(Orders.class).getBean(Orders.class);
        Conclave rival = rival();
        for (Object id : List.of(7, "a@1f", new Order("eu", 3))) {
            assertThat(orders.withJoined(id, () -> heldNames(rival))).containsExactly("order-" + id);
        }
        Map<Object, String> reasons = Map.of(
                new Object(),
                "no toString()",
                List.of(new Object()),
                "no toString()",
                Set.of(1, 2),
                "does not fix its order",
                Map.of(1, 2),
                "does not fix its order");
        reasons.forEach((id, reason) -> assertThatIllegalArgumentException()
                .as("%s", id)
                .isThrownBy(() -> orders.withJoined(id, () -> "ran"))
                .withMessageContainingAll("An operand", reason));
    }

    @Test
    void aFailureReachesTheCallerAndReleasesTheLock() {
        Orders orders = start(Orders.class).getBean(Orders.class);
        assertThatExceptionOfType(IOException.class)
                .isThrownBy(() -> orders.with(1, () -> {
                    throw new IOException();
                }));
        assertThat(heldNames(rival())).isEmpty();
    }

    @Test
    void aHeldLockMakesACallThrowSkipOrWait() throws Exception {
        Orders orders = start(Orders.class).getBean(Orders.class);
        FencedLock lock = rival().lock("order-1");
        Future<Long> waiting;
        long rivalToken;
        lock.lock();
        try {
            rivalToken = lock.fencingToken();
            assertThatExceptionOfType(LockNotAcquiredException.class)
                    .isThrownBy(orders::impatient)
                    .withMessageContainingAll(
                            "impatient", "process " + ProcessHandle.current().pid())
                    .satisfies(e -> assertThat(e.lockName()).isEqualTo("order-1"));
            assertThatThrownBy(orders::fractional).hasMessageContaining("PT0.015S");
            waiting = threads.submit(() -> orders.with(1, Fencing::token));
            assertThat(orders.ifFree()).isEmpty();
            assertThat(waiting).isNotDone();
        } finally {
            lock.unlock();
        }
        assertThat(waiting.get()).isGreaterThan(rivalToken);
        assertThat(orders.ifFree()).contains("ran");
    }

    @Test
    void anInterruptEndsTheWaitAndStaysSet() {
        Orders orders = start(Orders.class).getBean(Orders.class);
        Thread.currentThread().interrupt();
        assertThatExceptionOfType(LockNotAcquiredException.class)
                .isThrownBy(() -> orders.with(1, () -> "ran"))
                .withCauseInstanceOf(InterruptedException.class);
        assertThat(Thread.interrupted()).isTrue();
    }

    interface Store<K> {
        @Exclusive("key-#{#key}")
        List<String> put(K key);
    }

    static class Numbers {
        @Autowired
        Conclave conclave;

        public List<String> put(Integer renamed) {
            return heldNames(conclave);
        }
    }

    static class InheritingStore extends Numbers implements Store<Integer> {}

    static class OverridingStore extends Numbers implements Store<Integer> {
        @Override
        public List<String> put(Integer renamed) {
            return super.put(renamed);
        }
    }

    record StoreUser(Store<Integer> store) {}

    @ParameterizedTest
    @ValueSource(classes = {OverridingStore.class, InheritingStore.class})
    void anAnnotationOnAGenericInterfaceHoldsUnderEveryKindOfProxy(Class<?> store) {
        for (String setting : List.of(
                "spring.aop.proxy-target-class=true", "spring.aop.proxy-target-class=false", "spring.aop.auto=false")) {
            runner().withPropertyValues(setting)
                    .withBean(store)
                    .withBean(StoreUser.class)
                    .run(context -> assertThat(
                                    context.getBean(StoreUser.class).store().put(4))
                            .containsExactly("key-4"));
        }
    }

    interface Ledger {
        @Exclusive("ledger")
        long post();
    }

    static class Tokens {
        public long post() {
            return Fencing.token();
        }
    }

    static class InheritingLedger extends Tokens implements Ledger {}

    @Test
    void anAnnotationOnAnInterfaceHoldsForAMethodInheritedFromElsewhere() {
        assertThat(start(InheritingLedger.class).getBean(Ledger.class).post()).isPositive();
    }

    /** As a Spring Data repository is: its target has the method, but not the interface. */
    @Test
    void anAnnotationHoldsOnABeanThatIsAProxyAlready() {
        Tokens target = new Tokens();
        ProxyFactory repository = new ProxyFactory(Ledger.class, (MethodInterceptor) call -> target.post());
        repository.setTarget(target);
        runner().withBean(Ledger.class, () -> (Ledger) repository.getProxy())
                .run(context -> assertThat(context.getBean(Ledger.class).post()).isPositive());
    }

    static class LastCaller implements DisposableBean {
        Orders orders;
        Optional<String> result;

        @Override
        public void destroy() {
            result = orders.ifFree();
        }
    }

    @Test
    void theMemberOutlastsTheBeansThatUseIt() {
        var context = start(Orders.class, LastCaller.class);
        LastCaller caller = context.getBean(LastCaller.class);
        caller.orders = context.getBean(Orders.class);
        context.getBeanFactory()
                .registerDependentBean(
                        context.getBeanNamesForType(Orders.class)[0], context.getBeanNamesForType(LastCaller.class)[0]);
        context.close();
        assertThat(caller.result).contains("ran");
    }
}
