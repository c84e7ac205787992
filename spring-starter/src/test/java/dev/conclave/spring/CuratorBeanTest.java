package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.Hold;
import dev.conclave.testing.Child;
import dev.conclave.zookeeper.ZooKeeperEngine;
import dev.conclave.zookeeper.ZooKeeperMember;
import java.io.File;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.framework.imps.CuratorFrameworkState;
import org.apache.curator.retry.RetryOneTime;
import org.apache.zookeeper.ClientCnxnSocketNetty;
import org.apache.zookeeper.client.ZKClientConfig;
import org.apache.zookeeper.server.NettyServerCnxnFactory;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.zookeeper.server.ZooKeeperServer;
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
        @Bean(initMethod = "start")
        CuratorFramework curator(Environment environment) {
            return unstarted(environment.getRequiredProperty("servers")).build();
        }
    }

    static class OwnMember {
        @Bean
        ZooKeeperEngine engine(CuratorFramework curator) {
            return ZooKeeperEngine.using(curator, "zookeeper:/apps");
        }

        /** It depends on the client only through the engine. */
        @Bean
        Conclave member(ZooKeeperEngine engine, Environment environment) {
            return Conclave.builder("shop")
                    .engine(engine)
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

    /** TLS needs Netty, whose version Boot chooses. */
    @Test
    void aBeanWithTlsWorks() throws Exception {
        ZKClientConfig tls = new ZKClientConfig();
        tls.setProperty(ZKClientConfig.ZOOKEEPER_CLIENT_CNXN_SOCKET, ClientCnxnSocketNetty.class.getName());
        tls.setProperty(ZKClientConfig.SECURE_CLIENT, "true");
        String keys = selfSignedKeys().toString();
        for (String store : List.of("zookeeper.ssl.keyStore.", "zookeeper.ssl.trustStore.")) {
            Map.of("location", keys, "password", "password").forEach((key, value) -> {
                tls.setProperty(store + key, value);
                setForTheServer(store + key, value);
            });
        }
        String servers = "127.0.0.1:" + startTlsServer();

        runner().withPropertyValues("conclave.engine=zookeeper")
                .withUserConfiguration(Jobs.class)
                .withBean(
                        CuratorFramework.class,
                        () -> unstarted(servers).zkClientConfig(tls).build(),
                        definition -> definition.setInitMethodName("start"))
                .run(context -> assertThat(context.getBean(Jobs.class).locked("job", Fencing::token))
                        .isPositive());
    }

    private Path selfSignedKeys() throws Exception {
        Path file = directory.resolve("keys.p12");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", file.toString()));
        command.addAll(List.of(
                "-genkeypair -keyalg EC -storepass password -dname CN=localhost -ext san=dns:localhost,ip:127.0.0.1"
                        .split(" ")));
        assertThat(closedLater(new Child(new ProcessBuilder(command))).awaitExit())
                .isZero();
        char[] password = "password".toCharArray();
        KeyStore keys = KeyStore.getInstance(file.toFile(), password);
        keys.setCertificateEntry("trusted", keys.getCertificate("mykey"));
        try (OutputStream out = Files.newOutputStream(file)) {
            keys.store(out, password);
        }
        return file;
    }

    private void setForTheServer(String property, String value) {
        System.setProperty(property, value);
        closedLater(() -> System.clearProperty(property));
    }

    private int startTlsServer() throws Exception {
        setForTheServer(ServerCnxnFactory.ZOOKEEPER_SERVER_CNXN_FACTORY, NettyServerCnxnFactory.class.getName());
        setForTheServer("zookeeper.ssl.clientAuth", "none");
        ServerCnxnFactory connections = ServerCnxnFactory.createFactory();
        connections.configure(new InetSocketAddress(InetAddress.getAllByName("127.0.0.1")[0], 0), 10, -1, true);
        closedLater(connections::shutdown);
        File data = directory.resolve("tls-server").toFile();
        connections.startup(new ZooKeeperServer(data, data, 500));
        return connections.getLocalPort();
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
