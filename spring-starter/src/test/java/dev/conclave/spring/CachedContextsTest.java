package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Candidacy;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.SpringBootTest.WebEnvironment;
import org.springframework.context.ApplicationContext;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.bean.override.convention.TestBean;

/** Drives an application's own test classes through Spring's cache of contexts. */
class CachedContextsTest extends StarterFixture {
    private static Path domainDirectory;

    static class Job {
        @LeaderOnly
        String run() {
            return "ran";
        }
    }

    @SpringBootTest(
            classes = {Starter.class, Job.class},
            webEnvironment = WebEnvironment.NONE,
            properties = {"spring.main.banner-mode=off", "spring.application.name=shop", "conclave.engine=memory"})
    static class Plain {
        @Autowired
        ApplicationContext context;

        @DynamicPropertySource
        static void directory(DynamicPropertyRegistry properties) {
            properties.add("conclave.directory", domainDirectory::toString);
        }

        String runJob() throws InterruptedException {
            assertThat(context.getBean(Candidacy.class).awaitLeadership(PATIENCE))
                    .isTrue();
            return context.getBean(Job.class).run();
        }
    }

    static class Stubbed extends Plain {
        @TestBean
        Job job;

        static Job job() {
            return new Job() {
                @Override
                String run() {
                    return "stubbed";
                }
            };
        }
    }

    @Test
    void eachCachedContextLeadsItsDomainAndAGuardedBeanCanBeStubbed() throws Exception {
        domainDirectory = directory;
        Plain first = new Plain();
        Plain again = new Plain();
        assertThat(run(first)).isEqualTo("ran");
        assertThat(run(new Stubbed())).isEqualTo("stubbed");
        assertThat(run(again)).isEqualTo("ran");
        assertThat(again.context).isSameAs(first.context);
        assertThat(directory).isEmptyDirectory();
    }

    /** Like a slice, it has no auto-configuration of its own. */
    @SpringBootTest(
            classes = Job.class,
            webEnvironment = WebEnvironment.NONE,
            properties = {"spring.main.banner-mode=off", "conclave.engine=nowhere://${only.in.production}"})
    @AutoConfigureConclave
    static class Slice extends Plain {}

    @Test
    void aSliceGetsGuardsInMemoryWhateverTheApplicationsEngine() throws Exception {
        domainDirectory = directory;
        assertThat(run(new Slice())).isEqualTo("ran");
        assertThat(directory).isEmptyDirectory();
    }

    private String run(Plain test) throws Exception {
        TestContextManager manager = new TestContextManager(test.getClass());
        closedLater(() -> manager.getTestContext().markApplicationContextDirty(null));
        manager.beforeTestClass();
        manager.prepareTestInstance(test);
        String result = test.runJob();
        manager.afterTestClass();
        return result;
    }
}
