package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.beans.factory.support.AbstractBeanDefinition.INFER_METHOD;

import jakarta.annotation.PostConstruct;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.config.BeanDefinitionCustomizer;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.http.ResponseEntity;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import reactor.core.publisher.Mono;

class MisuseTest extends StarterFixture {
    /** Marks a bean that must stop start-up, with a part of the reason. */
    @Retention(RetentionPolicy.RUNTIME)
    @interface Refused {
        String value();
    }

    @Refused("private")
    @SuppressWarnings("UnusedMethod")
    static class PrivateMethod {
        @LeaderOnly
        private void run() {}
    }

    @Refused("final")
    static class FinalMethod {
        @Exclusive("a")
        public final void run() {}
    }

    @Refused("static")
    static class StaticMethod {
        @Exclusive("a")
        public static void run() {}
    }

    @Refused("without the proxy")
    static class InitMethod {
        @LeaderOnly
        @PostConstruct
        void run() {
            throw new AssertionError("It ran unguarded.");
        }
    }

    /** Spring 6 still calls these. */
    @Refused("without the proxy")
    static class JavaxInitMethod {
        @LeaderOnly
        @javax.annotation.PostConstruct
        void run() {
            throw new AssertionError("It ran unguarded.");
        }
    }

    @Refused("without the proxy")
    static class JavaxDestroyMethod {
        @Exclusive("a")
        @javax.annotation.PreDestroy
        void run() {}
    }

    @Refused("outside the guard")
    static class FutureResult {
        @Exclusive("a")
        Future<String> run() {
            return null;
        }
    }

    @Refused("outside the guard")
    static class StageOfAStream {
        @Exclusive("a")
        CompletableFuture<ResponseEntity<SseEmitter>> run() {
            return null;
        }
    }

    @Refused("outside the guard")
    static class LeadersStage {
        @LeaderOnly
        @Exclusive("a")
        CompletableFuture<String> run() {
            return null;
        }
    }

    @Refused("from 1 to 65536, but is 0")
    static class NoPermits {
        @Exclusive(value = "a", permits = 0)
        void run() {}
    }

    @Refused("Use one number, or two names")
    static class TwoNumbersOfPermits {
        @Exclusive(value = "a", permits = 2)
        void run() {}

        @Exclusive("a")
        void run(int overload) {}
    }

    @Refused("outside the guard")
    static class ReactiveResult {
        @LeaderOnly
        Mono<String> run() {
            return null;
        }
    }

    @Refused("outside the guard")
    static class StreamedResponse {
        @Exclusive("a")
        ResponseEntity<SseEmitter> run() {
            return null;
        }
    }

    @Refused("no int to return")
    static class SkippedPrimitive {
        @LeaderOnly
        int run() {
            return 1;
        }
    }

    @Refused("blank")
    static class BlankName {
        @Exclusive(" ")
        void run() {}
    }

    @Refused("malformed")
    static class UnclosedExpression {
        @Exclusive("order-#{#id")
        void run(int id) {}
    }

    @Refused("'#idd' is not an argument")
    static class UnknownArgument {
        @Exclusive("order-#{#idd}")
        void run(int id) {}
    }

    @Refused("'id' is not an argument")
    static class MissingHash {
        @Exclusive("order-#{id}")
        void run(int id) {}
    }

    @Refused("write #{#id}")
    static class CacheSyntax {
        @Exclusive("'order-' + #id")
        void run(int id) {}
    }

    @Refused("write #{#id}")
    static class RouteSyntax {
        @Exclusive("order-{id}")
        void run(int id) {}
    }

    @Refused("placeholder 'id'")
    static class PlaceholderSyntax {
        @Exclusive("order-${id}")
        void run(int id) {}
    }

    @Refused("is not an argument")
    static class BeanInName {
        @Exclusive("#{@tenants.current()}")
        void run() {}
    }

    @Refused("unit")
    static class WaitWithoutUnit {
        @Exclusive(value = "a", waitFor = "5")
        void run() {}
    }

    @Refused("negative")
    static class NegativeWait {
        @Exclusive(value = "a", waitFor = "-1s")
        void run() {}
    }

    @Refused("not blank")
    static class BlankElection {
        @LeaderOnly("${election:}")
        void run() {}
    }

    record Customer(String id) {}

    record Order(Customer customer, List<Customer> lines) {}

    @Refused("Its components are [customer, lines]")
    static class MisspeltComponent {
        @Exclusive("order-#{#order.custmer}")
        void run(Order order) {}
    }

    @Refused("'idd()'")
    static class MisspeltAccessor {
        @Exclusive("#{'order-' + #p0?.customer().idd()}")
        void run(Order order) {}
    }

    @Refused("'idd'")
    static class MisspeltInAList {
        @Exclusive("order-#{#order.lines[0].idd}")
        void run(Order order) {}
    }

    @Refused("255")
    static class OverlongName {
        private static final String PART = "0123456789012345678901234567890123456789012345678901234567890123";

        @Exclusive(PART + PART + PART + PART)
        void run() {}
    }

    @Refused("a final or sealed class")
    record FinalClass() {
        @Exclusive
        void run() {}
    }

    @Refused("The @LeaderOnly on its class covers it")
    @LeaderOnly
    static class PrimitiveInAClass {
        boolean run() {
            return true;
        }
    }

    @Refused("private")
    @LeaderOnly
    @SuppressWarnings("UnusedMethod")
    static class PrivateJobInAClass {
        @Scheduled(fixedDelay = 1)
        private void run() {}
    }

    @LeaderOnly("reports")
    @Retention(RetentionPolicy.RUNTIME)
    @interface ReportsLeader {}

    @Refused("several elections")
    static class TwoElections {
        @LeaderOnly("billing")
        @ReportsLeader
        void run() {}
    }

    static Stream<Class<?>> refusedBeans() {
        return Stream.of(MisuseTest.class.getDeclaredClasses()).filter(type -> type.isAnnotationPresent(Refused.class));
    }

    @ParameterizedTest
    @MethodSource("refusedBeans")
    void aUseThatCannotBeHonouredStopsStartUp(Class<?> bean) {
        assertThat(analysisOf(runner().withBean(bean)))
                .contains(
                        bean.getName() + ".run()",
                        bean.getAnnotation(Refused.class).value(),
                        "remove the annotation");
    }

    @Test
    void aLazyBeanIsCheckedAtStartUpToo() {
        runner().withBean("lazy", FinalMethod.class, FinalMethod::new, definition -> definition.setLazyInit(true))
                .run(context -> assertThat(context).getFailure().hasMessageContaining("FinalMethod.run()"));
    }

    static class Migration {
        @Exclusive("a")
        public void migrate() {
            throw new AssertionError("It ran unguarded.");
        }

        @Exclusive("a")
        public void shutdown() {}
    }

    static class Closing implements AutoCloseable {
        @Override
        @Exclusive("a")
        public void close() {}
    }

    @Test
    void anInitOrDestroyMethodThatTheDefinitionNamesOrImpliesStopsStartUp() {
        assertRefused(Migration.class, "migrate", definition -> definition.setInitMethodName("migrate"));
        assertRefused(Migration.class, "migrate", definition -> definition.setDestroyMethodName("migrate"));
        assertRefused(Migration.class, "shutdown", definition -> definition.setDestroyMethodName(INFER_METHOD));
        assertRefused(Closing.class, "close", definition -> {});
    }

    private void assertRefused(Class<?> bean, String method, BeanDefinitionCustomizer definition) {
        runner().withInitializer(context -> ((GenericApplicationContext) context).registerBean(bean, definition))
                .run(context ->
                        assertThat(context).getFailure().hasMessageContainingAll(method + "()", "without the proxy"));
    }

    @Test
    void aMethodThatOnlyHasTheNameOfADestroyMethodIsAccepted() {
        runner().withBean(Migration.class)
                .withBean("closing", Closing.class, Closing::new, definition -> definition.setDestroyMethodName(""))
                .run(context -> assertThat(context).hasNotFailed());
    }

    /** Inside another annotation it could reach a class, or meet another on a method, and be ignored. */
    @Test
    void theCompilerAcceptsExclusiveOnlyOnMethods() {
        assertThat(Exclusive.class.getAnnotation(Target.class).value()).containsExactly(ElementType.METHOD);
    }

    static class Sound {
        @Exclusive("#{#names.?[length() > 1].size()} #1 {x}")
        int run(List<String> names) {
            return names.size();
        }

        @Exclusive("#{#order.customer.id}-#{#order.lines[0].id}-#{#order.customer().id.length}-#{#any.id}")
        void paths(Order order, Object any) {}
    }

    @Test
    void aSoundUseThatResemblesTheseIsAccepted() {
        runner().withBean(Sound.class)
                .run(context -> assertThat(context.getBean(Sound.class).run(List.of("ab")))
                        .isEqualTo(1));
    }

    @Test
    void aBeanThatEscapedProxyingStopsStartUp() {
        runner().withInitializer(context -> context.getBeanFactory().registerSingleton("finished", new Sound()))
                .run(context -> assertThat(context).getFailure().hasMessageContaining("'finished' has no proxy"));
    }
}
