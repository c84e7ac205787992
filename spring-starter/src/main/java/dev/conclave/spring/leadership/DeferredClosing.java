package dev.conclave.spring.leadership;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.spring.zookeeper.Ensembles;
import java.io.Closeable;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryAware;
import org.springframework.beans.factory.config.ConfigurableBeanFactory;
import org.springframework.beans.factory.config.DestructionAwareBeanPostProcessor;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.MergedBeanDefinitionPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.PriorityOrdered;

/**
 * Closes member and candidacy beans in Spring's stead, the application's own among them. Spring waits only so long for
 * a stop, and closing them then would end a term under running work. So each is closed when Spring would have closed
 * it, or when the application has left its elections and its work has ended, whichever is later. A Curator
 * client in turn waits for its members.
 */
final class DeferredClosing
        implements MergedBeanDefinitionPostProcessor,
                DestructionAwareBeanPostProcessor,
                PriorityOrdered,
                BeanFactoryAware {
    private static final String CLOSE = "close";

    private final Set<String> takenOver = ConcurrentHashMap.newKeySet();

    private final List<MemberUser> users = new CopyOnWriteArrayList<>();

    private final LentClients clients = new LentClients();

    private Function<String, String[]> dependenciesOf = name -> new String[0];

    /** Noted as it is created. To inject it or look it up would create the application's factory beans too early. */
    private volatile @Nullable Candidacies candidacies;

    @Override
    public void setBeanFactory(BeanFactory beans) {
        dependenciesOf = ((ConfigurableBeanFactory) beans)::getDependenciesForBean;
    }

    @Override
    public void postProcessMergedBeanDefinition(RootBeanDefinition definition, Class<?> type, String name) {
        if (endsTermsOnClose(type) && isClosedBySpring(definition)) {
            takenOver.add(name);
            definition.registerExternallyManagedDestroyMethod(CLOSE);
        }
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof Candidacies created) {
            candidacies = created;
        } else if (bean instanceof MemberUser user) {
            users.add(user);
        } else if (bean instanceof Conclave member && Ensembles.isMember(member) && takenOver.contains(name)) {
            Set<String> dependencies = new HashSet<>();
            collectDependencies(name, dependencies);
            clients.opened(member, dependencies);
        }
        return bean;
    }

    /** Indirect ones too: a client may reach its member inside another bean, such as an engine. */
    private void collectDependencies(String name, Set<String> found) {
        for (String dependency : dependenciesOf.apply(name)) {
            if (found.add(dependency)) {
                collectDependencies(dependency, found);
            }
        }
    }

    @Override
    public boolean requiresDestruction(Object bean) {
        return endsTermsOnClose(bean.getClass());
    }

    @Override
    public void postProcessBeforeDestruction(Object bean, String name) {
        if (!takenOver.contains(name)) {
            return;
        }
        Candidacies leaving = candidacies;
        Executor afterDeparture = leaving == null ? Runnable::run : leaving::afterDeparture;
        if (bean instanceof Conclave member) {
            afterUsers(users.iterator(), member, () -> afterDeparture.execute(() -> close(member)));
        } else if (bean instanceof Candidacy own) {
            if (leaving != null && leaving.mustKeep(own)) {
                afterDeparture.execute(own::close);
            } else {
                own.close();
            }
        } else if (bean instanceof Closeable client) {
            clients.closeAfterMembers(name, client);
        }
    }

    private void close(Conclave member) {
        try {
            member.close();
        } finally {
            clients.closed(member);
        }
    }

    private static void afterUsers(Iterator<MemberUser> rest, Conclave member, Runnable close) {
        if (rest.hasNext()) {
            rest.next().afterLastUse(member, () -> afterUsers(rest, member, close));
        } else {
            close.run();
        }
    }

    private static boolean endsTermsOnClose(Class<?> type) {
        return Conclave.class.isAssignableFrom(type)
                || Candidacy.class.isAssignableFrom(type)
                || Ensembles.isClient(type);
    }

    private static boolean isClosedBySpring(AbstractBeanDefinition definition) {
        String[] methods = definition.getDestroyMethodNames();
        return methods == null
                || (methods.length == 1
                        && List.of(CLOSE, AbstractBeanDefinition.INFER_METHOD).contains(methods[0]));
    }

    /** Among the first, so that it also sees a member that is created for another post-processor. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }
}
