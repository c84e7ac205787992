package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.autoconfigure.task.TaskSchedulingAutoConfiguration;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.context.event.ApplicationStartedEvent;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;

/** A leader's work that falls due before the application has joined its elections. */
class StartUpTest extends LeadershipFixture {
    @EnableScheduling
    static class Schedules {
        private final List<String> runs = new CopyOnWriteArrayList<>();
        private final Semaphore ticks = new Semaphore(0);

        @LeaderOnly
        @Scheduled(fixedDelayString = "PT1H")
        void hourly() {
            runs.add("hourly on " + Thread.currentThread().getName().replaceAll("-.*", ""));
        }

        @Scheduled(fixedDelay = 1)
        void tick() {
            ticks.release();
        }

        /** The scheduler has one thread, so all that was due has had its turn after this. */
        void awaitTicks() throws InterruptedException {
            ticks.drainPermits();
            ticks.acquire(3);
        }

        List<String> runs() {
            return runs;
        }
    }

    record SlowRunner(Schedules schedules) implements ApplicationRunner {
        @Override
        public void run(ApplicationArguments arguments) throws InterruptedException {
            schedules.awaitTicks();
            assertThat(schedules.runs()).isEmpty();
        }
    }

    private List<String> runsOfACopy() throws InterruptedException {
        Schedules schedules = start(Schedules.class, SlowRunner.class, TaskSchedulingAutoConfiguration.class)
                .getBean(Schedules.class);
        schedules.awaitTicks();
        return schedules.runs();
    }

    @Test
    void theFirstScheduledRunIsMadeUpForOnceAndOnlyByTheLeader() throws InterruptedException {
        List<String> log = recordLog();
        assertThat(runsOfACopy()).containsExactly("hourly on scheduling");
        assertThat(runsOfACopy()).isEmpty();
        assertThat(log).noneMatch(line -> line.startsWith("WARN"));
    }

    @EnableScheduling
    static class Frequent {
        static final Semaphore MAY_END = new Semaphore(0);
        static final AtomicInteger BEGUN = new AtomicInteger();

        /** The runner stands for the scheduler, whose first run might come before the join or after it. */
        @LeaderOnly
        @Scheduled(initialDelayString = "PT1H", fixedDelayString = "PT1H")
        void run() {
            BEGUN.incrementAndGet();
            MAY_END.acquireUninterruptibly();
        }

        @Bean
        static ApplicationRunner missedRun(Frequent job) {
            return arguments -> job.run();
        }
    }

    @Test
    void aRunThatIsMadeUpForDoesNotOverlapWithTheNext() {
        Frequent job = start(Frequent.class).getBean(Frequent.class);
        closedLater(() -> Frequent.MAY_END.release(2));
        eventually(() -> Frequent.BEGUN.get() == 1);
        Thread next = new Thread(job::run);
        next.start();
        eventually(() -> next.getState() == Thread.State.WAITING);
        assertThat(Frequent.BEGUN).hasValue(1);

        Frequent.MAY_END.release();
        eventually(() -> Frequent.BEGUN.get() == 2);
    }

    static class EarlyCaller implements ApplicationRunner {
        final List<String> results = new ArrayList<>();

        @Autowired
        Jobs jobs;

        @EventListener({ContextRefreshedEvent.class, ApplicationStartedEvent.class, ApplicationReadyEvent.class})
        void call() {
            results.add(jobs.post());
        }

        @Override
        public void run(ApplicationArguments arguments) {
            call();
        }
    }

    @Test
    void aCallBeforeTheJoinIsSkippedWithOneWarningThatNamesTheRemedy() {
        List<String> log = recordLog();
        assertThat(start(Jobs.class, EarlyCaller.class).getBean(EarlyCaller.class).results)
                .containsExactly(null, null, null, "ran");
        assertThat(log)
                .filteredOn(line -> line.startsWith("WARN"))
                .singleElement()
                .asString()
                .contains("Jobs.post()", "ApplicationReadyEvent", "conclave.join-early");
    }

    @Test
    void anApplicationThatJoinsEarlyLeadsInItsRunnersAndListeners() {
        ApplicationContext context =
                closedLater(application(Jobs.class, EarlyCaller.class).run("--conclave.join-early=true"));
        assertThat(context.getBean(EarlyCaller.class).results).containsExactly("ran", "ran", "ran", "ran");
    }
}
