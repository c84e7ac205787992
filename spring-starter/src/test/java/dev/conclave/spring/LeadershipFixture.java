package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Candidacy;
import dev.conclave.Election;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.event.EventListener;

/** Beans that do and watch a leader's work. */
abstract class LeadershipFixture extends StarterFixture {
    static class Jobs {
        @LeaderOnly
        <T> T run(Callable<T> work) throws Exception {
            return work.call();
        }

        @LeaderOnly("reports")
        Optional<Long> report() {
            return Optional.of(Fencing.term());
        }

        @LeaderOnly
        @Exclusive("ledger")
        String post() {
            return "ran";
        }

        @Exclusive("ledger")
        <T> T audit(Callable<T> work) throws Exception {
            return work.call();
        }
    }

    /** Records the default election's events, each with what a listener sees while it runs. */
    static class Events {
        final List<String> seen = new CopyOnWriteArrayList<>();

        @Autowired
        Candidacy candidacy;

        @Autowired
        Election election;

        @EventListener(condition = "#event.election() == 'default'")
        void on(LeadershipEvent event) {
            boolean current = election.leader()
                    .filter(leader -> leader.term() == event.term())
                    .isPresent();
            seen.add(event.getClass().getSimpleName() + " leading=" + candidacy.isLeader() + " current=" + current);
        }
    }

    Candidacy leadingRival() throws InterruptedException {
        Candidacy rival = rival().election("default").join();
        assertThat(rival.awaitLeadership(PATIENCE)).isTrue();
        return rival;
    }

    static Jobs leadingJobs(ApplicationContext context) throws InterruptedException {
        assertThat(context.getBean(Candidacy.class).awaitLeadership(PATIENCE)).isTrue();
        return context.getBean(Jobs.class);
    }
}
