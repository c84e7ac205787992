package dev.conclave.spring.autoconfigure;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.Election;
import dev.conclave.FencedLock;
import dev.conclave.TestAndSet;
import dev.conclave.spring.leadership.Candidacies;
import dev.conclave.spring.settings.Settings;
import java.util.LinkedHashSet;
import java.util.function.BiFunction;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.support.AutowireCandidateQualifier;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;

/** Registers a bean for each name that the properties list. It is injected only where a qualifier asks for that name. */
final class DeclaredBeans implements ImportBeanDefinitionRegistrar {
    private final Settings settings;
    private final BeanFactory beans;

    DeclaredBeans(Environment environment, BeanFactory beans) {
        this.settings = new Settings(environment);
        this.beans = beans;
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
        declare(registry, "conclave.locks", FencedLock.class, Conclave::lock);
        declare(registry, "conclave.test-and-sets", TestAndSet.class, Conclave::testAndSet);
        declare(registry, "conclave.elections", Election.class, Conclave::election);
        declare(registry, "conclave.elections", Candidacy.class, this::candidacy);
    }

    private Candidacy candidacy(Conclave conclave, String election) {
        return beans.getBean(Candidacies.class).in(conclave.election(election));
    }

    private <T> void declare(
            BeanDefinitionRegistry registry, String property, Class<T> type, BiFunction<Conclave, String, T> factory) {
        for (String name : new LinkedHashSet<>(settings.list(property))) {
            RootBeanDefinition bean = new RootBeanDefinition(
                    type, () -> settings.blaming(property, () -> factory.apply(beans.getBean(Conclave.class), name)));
            bean.addQualifier(new AutowireCandidateQualifier(Qualifier.class, name));
            bean.setDefaultCandidate(false);
            // An election that is listed is joined, even under lazy initialization.
            bean.setLazyInit(false);
            // Candidacies decides when a candidacy may close.
            bean.setDestroyMethodName("");
            registry.registerBeanDefinition("conclave" + type.getSimpleName() + ":" + name, bean);
        }
    }
}
