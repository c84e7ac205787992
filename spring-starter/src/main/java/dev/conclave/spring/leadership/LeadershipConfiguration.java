package dev.conclave.spring.leadership;

import dev.conclave.Conclave;
import dev.conclave.Member;
import dev.conclave.spring.settings.Settings;
import java.util.function.Predicate;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;

/** Ties the application's elections to its start and its shutdown. */
@Configuration(proxyBeanMethods = false)
@Import({GuardedWork.class, DeferredClosing.class})
public final class LeadershipConfiguration {
    @Bean("dev.conclave.spring.internalCandidacies")
    Candidacies candidacies(
            ConfigurableApplicationContext context,
            GuardedWork work,
            ObjectProvider<Conclave> conclave,
            Environment environment) {
        Predicate<Member> isSelf = member -> {
            Conclave own = conclave.getIfUnique();
            return own != null && own.member().equals(member);
        };
        return new Candidacies(context, work, isSelf, new Settings(environment).flag("conclave.join-early", false));
    }

    @Bean("dev.conclave.spring.internalFailureResponse")
    FailureResponse failureResponse(ConfigurableApplicationContext context, GuardedWork work, Candidacies candidacies) {
        return new FailureResponse(context, work, candidacies);
    }

    @Bean("dev.conclave.spring.internalEarlyHandOver")
    EarlyHandOver earlyHandOver(Candidacies candidacies, Environment environment) {
        boolean late = new Settings(environment).flag("conclave.lead-while-draining", false);
        return new EarlyHandOver(late ? () -> {} : candidacies::handOver);
    }
}
