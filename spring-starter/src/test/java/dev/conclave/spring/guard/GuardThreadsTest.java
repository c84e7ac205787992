package dev.conclave.spring.guard;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class GuardThreadsTest {
    @Test
    void withoutAThreadTheCallerRunsTheStepAndKeepsItsClassLoader() {
        GuardThreads threads = new GuardThreads(work -> {
            throw new OutOfMemoryError("unable to create native thread");
        });
        ClassLoader own = Thread.currentThread().getContextClassLoader();
        List<Thread> runners = new ArrayList<>();

        threads.execute(() -> {
            Thread.currentThread().setContextClassLoader(ClassLoader.getPlatformClassLoader());
            runners.add(Thread.currentThread());
        });

        assertThat(runners).containsExactly(Thread.currentThread());
        assertThat(Thread.currentThread().getContextClassLoader()).isSameAs(own);
    }
}
