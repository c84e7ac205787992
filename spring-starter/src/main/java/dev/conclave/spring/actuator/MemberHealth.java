package dev.conclave.spring.actuator;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.spring.leadership.Candidacies;
import dev.conclave.spring.leadership.ManagedCandidacy;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** What both generations of the health indicator report. It asks only this member, so a probe costs the domain nothing. */
final class MemberHealth {
    private final Conclave conclave;
    private final Candidacies candidacies;
    private final ConfigurableListableBeanFactory beans;

    MemberHealth(Conclave conclave, Candidacies candidacies, ConfigurableListableBeanFactory beans) {
        this.conclave = conclave;
        this.candidacies = candidacies;
        this.beans = beans;
    }

    /** Returns why the member cannot be used, if it has failed, has no session or is closed. */
    Optional<IllegalStateException> failure() {
        try {
            conclave.member();
            return Optional.empty();
        } catch (IllegalStateException e) {
            return Optional.of(e);
        }
    }

    /** A candidacy does not tell its election, so one of the application's own goes by its bean's name. */
    Map<String, Object> details() {
        Map<String, String> roles = new TreeMap<>();
        for (String name : beans.getBeanNamesForType(Candidacy.class, false, false)) {
            // Not getBean, which would make a lazy one join.
            if (beans.getSingleton(name) instanceof Candidacy own && !(own instanceof ManagedCandidacy)) {
                roles.put(name, roleOf(own));
            }
        }
        candidacies.byElection().forEach((election, candidacy) -> roles.put(election, roleOf(candidacy)));
        return Map.of("elections", roles);
    }

    private static String roleOf(Candidacy candidacy) {
        return candidacy.isLeader() ? "leader" : "follower";
    }
}
