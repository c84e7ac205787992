package dev.conclave.spring.zookeeper;

import dev.conclave.Conclave;
import dev.conclave.zookeeper.ZooKeeperEngine;
import org.apache.curator.framework.CuratorFramework;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.beans.factory.config.NamedBeanHolder;

/** The application's own client. Use this class only if the engine {@linkplain Ensembles#isAvailable is available}. */
public final class CuratorBean {
    private final NamedBeanHolder<CuratorFramework> bean;

    /** Throws {@link NoSuchBeanDefinitionException} unless there is one such bean, or a primary one. */
    public CuratorBean(AutowireCapableBeanFactory beans) {
        this.bean = beans.resolveNamedBean(CuratorFramework.class);
    }

    public String name() {
        return bean.getBeanName();
    }

    /** Makes the builder's member use this client. */
    public Conclave.Builder lendTo(Conclave.Builder builder, String address) {
        return builder.engine(ZooKeeperEngine.using(bean.getBeanInstance(), address));
    }

    @Override
    public String toString() {
        CuratorFramework client = bean.getBeanInstance();
        return "the bean '" + name() + "' at " + client.getZookeeperClient().getCurrentConnectionString()
                + (client.getNamespace().isEmpty() ? "" : "/" + client.getNamespace());
    }
}
