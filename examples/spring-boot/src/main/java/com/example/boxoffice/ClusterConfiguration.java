package com.example.boxoffice;

import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.ExponentialBackoffRetry;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;
import org.springframework.core.env.Environment;
import org.springframework.integration.support.locks.LockRegistry;

/**
 * The way off one host: with a registry of its own, the application no longer gets Conclave's. Only {@link Receipts}
 * moves. The annotations on {@link Seats} and {@link SalesReport} still coordinate the copies on each host.
 */
@Configuration(proxyBeanMethods = false)
@Profile("cluster")
class ClusterConfiguration {
    @Bean(initMethod = "start")
    CuratorFramework curator(Environment environment) {
        String servers = environment.getRequiredProperty("box-office.zookeeper");
        return CuratorFrameworkFactory.newClient(servers, new ExponentialBackoffRetry(200, 5));
    }

    @Bean
    LockRegistry lockRegistry(CuratorFramework curator) {
        return new ZooKeeperLocks(curator, "/box-office");
    }
}
