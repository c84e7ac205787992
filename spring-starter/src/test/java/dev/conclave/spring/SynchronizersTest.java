package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.conclave.FencedReadWriteLock;
import dev.conclave.FencedSemaphore;
import dev.conclave.Once;
import dev.conclave.Permit;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.BeanFactoryAnnotationUtils;

/** The beans of the other synchronizers, and {@code @Exclusive} with permits. */
class SynchronizersTest extends StarterFixture {
    static class Gpus {
        @Exclusive(value = "gpu", permits = 2)
        <T> T use(Supplier<T> work) {
            return work.get();
        }

        @Exclusive(value = "gpu", permits = 2, waitFor = "1ms")
        int impatient() {
            return Fencing.permit();
        }
    }

    @Test
    void listedNamesBecomeBeans() {
        runner().withPropertyValues(
                        "conclave.read-write-locks=index",
                        "conclave.semaphores=gpu:4, eu:ports = 100",
                        "conclave.onces=schema")
                .run(context -> {
                    var beans = context.getBeanFactory();
                    assertThat(BeanFactoryAnnotationUtils.qualifiedBeanOfType(beans, FencedSemaphore.class, "gpu")
                                    .permits())
                            .isEqualTo(4);
                    assertThat(BeanFactoryAnnotationUtils.qualifiedBeanOfType(beans, FencedSemaphore.class, "eu:ports")
                                    .permits())
                            .isEqualTo(100);
                    assertThat(BeanFactoryAnnotationUtils.qualifiedBeanOfType(beans, FencedReadWriteLock.class, "index")
                                    .name())
                            .isEqualTo("index");
                    assertThat(BeanFactoryAnnotationUtils.qualifiedBeanOfType(beans, Once.class, "schema")
                                    .name())
                            .isEqualTo("schema");
                });
    }

    @Test
    void aSemaphoreNeedsOneValidNumber() {
        assertThat(analysisOf(runner().withPropertyValues("conclave.semaphores=gpu")))
                .contains("conclave.semaphores", "as in gpu:4");
        assertThat(analysisOf(runner().withPropertyValues("conclave.semaphores=gpu:0")))
                .contains("conclave.semaphores", "65");
        assertThat(analysisOf(runner().withPropertyValues("conclave.semaphores=gpu:1,gpu:2")))
                .contains("two numbers");
    }

    @Test
    void aCallTakesOnePermitAndANestedOneKeepsIt() throws Exception {
        Gpus gpus = start(Gpus.class).getBean(Gpus.class);
        FencedSemaphore rivals = rival().semaphore("gpu", 2);
        try (Permit first = rivals.hold()) {
            assertThat(gpus.use(gpus::impatient)).isEqualTo(first.index() + 1);
            Future<Long> waiting;
            long token;
            try (Permit second = rivals.hold()) {
                token = second.fencingToken();
                assertThatExceptionOfType(LockNotAcquiredException.class)
                        .isThrownBy(gpus::impatient)
                        .withMessageContaining("all its 2 permits");
                waiting = threads.submit(() -> gpus.use(Fencing::token));
            }
            assertThat(waiting.get()).isGreaterThan(token);
        }
    }

    @Test
    void anInterruptEndsTheWaitAndIsKept() {
        Gpus gpus = start(Gpus.class).getBean(Gpus.class);
        Thread.currentThread().interrupt();
        assertThatExceptionOfType(LockNotAcquiredException.class)
                .isThrownBy(gpus::impatient)
                .withCauseInstanceOf(InterruptedException.class);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void aStubSuppliesThePermit() {
        assertThat(FencingStub.holding(1).withPermit(3).call(Fencing::permit)).isEqualTo(3);
    }
}
