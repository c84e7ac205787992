package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.Hold;
import dev.conclave.zookeeper.ZooKeeperEngine;
import dev.conclave.zookeeper.ZooKeeperMember;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.framework.imps.CuratorFrameworkState;
import org.apache.curator.retry.RetryOneTime;
import org.apache.zookeeper.ClientCnxnSocketNetty;
import org.apache.zookeeper.client.ZKClientConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;

/** An application that has a Curator client of its own. */
class CuratorBeanTest extends EnsembleFixture {
    static class Client {
        /** On Netty, as TLS needs, in the version that Boot has chosen. */
        @Bean(initMethod = "start")
        CuratorFramework curator(Environment environment) {
            ZKClientConfig netty = new ZKClientConfig();
            netty.setProperty(ZKClientConfig.ZOOKEEPER_CLIENT_CNXN_SOCKET, ClientCnxnSocketNetty.class.getName());
            return unstarted(environment.getRequiredProperty("servers"))
                    .zkClientConfig(netty)
                    .build();
        }
    }

    static class OwnMember {
        @Bean
        Conclave member(CuratorFramework curator, Environment environment) {
            return Conclave.builder("shop")
                    .engine(ZooKeeperEngine.using(curator, "zookeeper:/apps"))
                    .directory(Path.of(environment.getRequiredProperty("conclave.directory")))
                    .open();
        }
    }

    private static CuratorFrameworkFactory.Builder unstarted(String servers) {
        return CuratorFrameworkFactory.builder()
                .connectString(servers)
                .ensembleTracker(false)
                .sessionTimeoutMs(6000)
                .connectionTimeoutMs(6000)
                .retryPolicy(new RetryOneTime(100));
    }

    @Test
    void anAddressWithoutServersUsesTheBeanWhichIsClosedWithTheContext() {
        List<String> log = recordLog();
        ConfigurableApplicationContext context = copyAt("zookeeper:/apps", Client.class);
        CuratorFramework curator = context.getBean(CuratorFramework.class);
        Conclave rival = rival();
        assertThat(rival.status().members()).hasSize(2);
        assertThat(log)
                .containsExactly("INFO Joined the domain 'shop' (engine zookeeper:/apps through the bean 'curator' at "
                        + server.getConnectString() + "). Leader of 'default': this application.");

        context.close();

        assertThat(curator.getState()).isEqualTo(CuratorFrameworkState.STOPPED);
        assertThat(rival.status().members()).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theBeanStaysOpenForALockThatOutlastsTheContext(boolean ownMember) {
        ConfigurableApplicationContext context =
                ownMember ? copyAt("host", Client.class, OwnMember.class) : copyAt("zookeeper:/apps", Client.class);
        CuratorFramework curator = context.getBean(CuratorFramework.class);
        Conclave rival = rival();
        CompletableFuture<String> work = new CompletableFuture<>();
        CompletableFuture<String> call = context.getBean(Jobs.class).stage("job", () -> work);
        eventually(() -> work.getNumberOfDependents() > 0);

        context.close();

        assertThat(curator.getState()).isEqualTo(CuratorFrameworkState.STARTED);
        assertThat(isFree(rival, "job")).isFalse();
        work.complete("done");
        assertThat(call.join()).isEqualTo("done");
        eventually(() -> curator.getState() == CuratorFrameworkState.STOPPED);
        try (Hold next = rival.lock("job").hold()) {
            assertThat(next.previousHolderDied()).isFalse();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anyOtherAddressLeavesTheBeanAlone(boolean namesServers) {
        ConfigurableApplicationContext context = copyAt(namesServers ? address() : "host", Client.class);
        CuratorFramework curator = context.getBean(CuratorFramework.class);
        assertThat(ZooKeeperMember.of(context.getBean(Conclave.class)).isPresent())
                .isEqualTo(namesServers);

        try (Hold hold = context.getBean(Conclave.class).lock("job").hold()) {
            context.close();
            assertThat(curator.getState()).isEqualTo(CuratorFrameworkState.STOPPED);
            assertThat(hold.isValid()).isTrue();
        }
    }

    @Test
    void aBeanThatIsNotStartedOrNotTheOnlyOneGetsAnAnalysis() {
        Supplier<CuratorFramework> client =
                () -> unstarted(server.getConnectString()).build();
        ApplicationContextRunner one =
                runner().withPropertyValues("conclave.engine=zookeeper").withBean("a", CuratorFramework.class, client);
        assertThat(analysisOf(one)).contains("Hand in one that is started", "the CuratorFramework bean");
        assertThat(analysisOf(one.withBean("b", CuratorFramework.class, client)))
                .contains("[a, b]", "@Primary");
    }
}
