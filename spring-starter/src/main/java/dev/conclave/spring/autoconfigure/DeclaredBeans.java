package dev.conclave.spring.autoconfigure;

import dev.conclave.Candidacy;
import dev.conclave.Election;
import dev.conclave.FencedLock;
import dev.conclave.FencedReadWriteLock;
import dev.conclave.FencedSemaphore;
import dev.conclave.Once;
import dev.conclave.TestAndSet;
import dev.conclave.spring.settings.Settings;
import java.util.LinkedHashSet;
import java.util.Set;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.support.AutowireCandidateQualifier;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;

/** Registers a bean for each name that the properties list. It is injected only where a qualifier asks for that name. */
final class DeclaredBeans implements ImportBeanDefinitionRegistrar {
    private static final String FACTORY = "dev.conclave.spring.internalDeclaredObjects";

    private final Settings settings;

    DeclaredBeans(Environment environment) {
        this.settings = new Settings(environment);
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
        RootBeanDefinition factory = new RootBeanDefinition(DeclaredObjects.class);
        // An application that lists nothing need not have exactly one member.
        factory.setLazyInit(true);
        registry.registerBeanDefinition(FACTORY, factory);
        declare(registry, DeclaredObjects.LOCKS, FencedLock.class, "lock");
        declare(registry, DeclaredObjects.TEST_AND_SETS, TestAndSet.class, "testAndSet");
        declare(registry, DeclaredObjects.ELECTIONS, Election.class, "election");
        declare(registry, DeclaredObjects.ELECTIONS, Candidacy.class, "candidacy");
        declare(registry, DeclaredObjects.READ_WRITE_LOCKS, FencedReadWriteLock.class, "readWriteLock");
        declare(registry, DeclaredObjects.ONCES, Once.class, "once");
        declare(registry, settings.semaphores().keySet(), FencedSemaphore.class, "semaphore");
    }

    private void declare(BeanDefinitionRegistry registry, String property, Class<?> type, String factoryMethod) {
        declare(registry, new LinkedHashSet<>(settings.list(property)), type, factoryMethod);
    }

    private static void declare(
            BeanDefinitionRegistry registry, Set<String> names, Class<?> type, String factoryMethod) {
        for (String name : names) {
            RootBeanDefinition bean = new RootBeanDefinition();
            bean.setTargetType(type);
            bean.setFactoryBeanName(FACTORY);
            bean.setUniqueFactoryMethodName(factoryMethod);
            // As characters, or Spring would evaluate a name such as #{x}.
            bean.getConstructorArgumentValues().addIndexedArgumentValue(0, name.toCharArray());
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
