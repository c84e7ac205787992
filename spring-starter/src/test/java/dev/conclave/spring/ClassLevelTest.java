package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Candidacy;
import jakarta.annotation.PostConstruct;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.springframework.context.ApplicationContext;
import org.springframework.context.event.EventListener;

/** {@link LeaderOnly} on a class, an interface or another annotation. */
class ClassLevelTest extends LeadershipFixture {
    static class Base {
        public String inherited() {
            return "inherited";
        }
    }

    @LeaderOnly
    static class Reports extends Base implements AutoCloseable {
        static final List<String> CALLBACKS = new CopyOnWriteArrayList<>();

        @PostConstruct
        void prepare() {
            CALLBACKS.clear();
            CALLBACKS.add("prepared");
        }

        String packagePrivate() {
            return "own " + helper();
        }

        private int helper() {
            return 1;
        }

        @LeaderOnly("reports")
        public String elsewhere() {
            return "elsewhere";
        }

        @EventListener(condition = "#event.election() == 'default'")
        void on(LeadershipEvent.Lost event) {
            CALLBACKS.add("lost");
        }

        @Override
        public void close() {
            CALLBACKS.add("closed");
        }

        @Override
        public String toString() {
            return "reports";
        }
    }

    @Test
    void aClassCoversItsWorkButNotItsCallbacks() throws Exception {
        Candidacy rival = leadingRival();
        var context = start(Reports.class, Events.class);
        Reports reports = context.getBean(Reports.class);
        assertThat(reports.inherited()).isNull();
        assertThat(reports.packagePrivate()).isNull();
        assertThat(reports.elsewhere()).isEqualTo("elsewhere");
        assertThat(reports).hasToString("reports");

        rival.close();
        // A term that is never announced as gained is not announced as lost either.
        eventually(() -> !context.getBean(Events.class).seen.isEmpty());
        assertThat(reports.inherited()).isEqualTo("inherited");
        assertThat(reports.packagePrivate()).isEqualTo("own 1");
        context.close();
        assertThat(Reports.CALLBACKS).containsExactly("prepared", "lost", "closed");
    }

    @LeaderOnly
    @Retention(RetentionPolicy.RUNTIME)
    @interface OnLeader {}

    @OnLeader
    interface Publisher {
        String publish();
    }

    static class Feed implements Publisher {
        @Override
        public String publish() {
            return "published";
        }

        public String read() {
            return "read";
        }
    }

    @Test
    void anInterfaceCoversOnlyItsOwnMethods() throws Exception {
        leadingRival();
        ApplicationContext context = start(Feed.class);
        assertThat(context.getBean(Feed.class).publish()).isNull();
        assertThat(context.getBean(Feed.class).read()).isEqualTo("read");
    }
}
