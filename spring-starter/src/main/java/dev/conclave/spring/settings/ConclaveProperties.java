package dev.conclave.spring.settings;

import dev.conclave.Backend;
import dev.conclave.Strategy;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The properties, and the source of their IDE metadata. A setting that is left out stays null, so that the member adopts
 * the value of a domain that exists. Names are list elements because Boot drops characters from map keys.
 *
 * @param enabled Whether to join a domain. If not, there are no Conclave beans and annotated methods run unguarded.
 * @param engine Address of the engine. Defaults to host. For several hosts, add conclave-zookeeper and give
 *     zookeeper://HOST:PORT,HOST:PORT/PATH, or zookeeper:/PATH to use the CuratorFramework bean. For tests, memory gives
 *     each context a domain of its own, and the contexts that name one memory://NAME share a domain.
 * @param domain Domain to join. Applications with the same domain and directory coordinate. Defaults to
 *     spring.application.name, with hyphens for its spaces.
 * @param directory Directory of the domain's files, on a local file system. Defaults to conclave-DOMAIN in /dev/shm, or
 *     in the temporary directory where there is no /dev/shm.
 * @param group Group of users that shares the domain. By default only its owner can join.
 * @param members How many members the domain holds at once, from 1 to 1024. A new domain defaults to 64.
 * @param names How many locks, elections, leases and test-and-set objects can be in use at once, from 1 to 500000. A new
 *     domain defaults to 4096.
 * @param decisions How many consensus objects the domain holds, from 0 to 100000. A new domain defaults to 512.
 * @param randomizedDecisions How many of the consensus objects can be randomized. A new domain defaults to 100 at most.
 * @param strategy Algorithm that decides who wins. A new domain defaults to combined.
 * @param chainLength K, the levels ahead of the combined strategy's fallback, from 1 to 32. A new domain defaults to 4.
 * @param backend How this member accesses the mapped file. Defaults to auto.
 * @param leaderLease How long this application may stand still as a leader before it is deposed, with a unit, from 10ms
 *     to 365d. By default a live leader on one host is never deposed. ZooKeeper goes by its session instead.
 * @param rejoin Whether to join again after the domain's files were deleted. If not, the application's liveness breaks.
 * @param joinEarly Whether to join the elections when the context starts, so that runners and start-up listeners can do
 *     a leader's work. By default the application joins when it is ready.
 * @param leadWhileDraining Whether a leader that shuts down stays until its web server and other lifecycle beans have
 *     stopped. By default it hands over as soon as its running leader-only work has ended.
 * @param locks Names of further locks. Each is a FencedLock bean with its name as the qualifier.
 * @param elections Names of further elections to join. Each is an Election bean and a Candidacy bean with its name as
 *     the qualifier.
 * @param testAndSets Names of test-and-set objects. Each is a TestAndSet bean with its name as the qualifier.
 * @param readWriteLocks Names of read-write locks. Each is a FencedReadWriteLock bean with its name as the qualifier.
 * @param semaphores Semaphores, each as NAME:PERMITS. Each is a FencedSemaphore bean with its name as the qualifier.
 * @param onces Names of run-once objects. Each is a Once bean with its name as the qualifier.
 * @param metrics Settings of the meters.
 * @param actuator Settings of the Actuator endpoint.
 */
@ConfigurationProperties(ConclaveProperties.PREFIX)
public record ConclaveProperties(
        @DefaultValue("true") boolean enabled,
        @Nullable String engine,
        @Nullable String domain,
        // Not a Path: Spring would look for a relative one on the class path.
        @Nullable String directory,
        @Nullable String group,
        @Nullable Integer members,
        @Nullable Integer names,
        @Nullable Integer decisions,
        @Nullable Integer randomizedDecisions,
        @Nullable Strategy strategy,
        @Nullable Integer chainLength,
        @Nullable Backend backend,
        @Nullable Duration leaderLease,
        @DefaultValue("true") boolean rejoin,
        @DefaultValue("false") boolean joinEarly,
        @DefaultValue("false") boolean leadWhileDraining,
        @DefaultValue List<String> locks,
        @DefaultValue List<String> elections,
        @DefaultValue List<String> testAndSets,
        @DefaultValue List<String> readWriteLocks,
        @DefaultValue List<String> semaphores,
        @DefaultValue List<String> onces,
        @DefaultValue Metrics metrics,
        @DefaultValue Actuator actuator) {

    static final String PREFIX = "conclave";

    /**
     * Settings of the meters.
     *
     * @param maxNames How many lock names, and how many election names, get a tag value of their own.
     */
    public record Metrics(@DefaultValue("100") int maxNames) {}

    /**
     * Settings of the Actuator endpoint.
     *
     * @param allowResign Whether the endpoint has an operation that makes this application resign from an election.
     * @param resignTimeout How long that operation waits for running leader-only work before it gives up.
     */
    public record Actuator(
            @DefaultValue("false") boolean allowResign,
            @DefaultValue("30s") Duration resignTimeout) {}
}
