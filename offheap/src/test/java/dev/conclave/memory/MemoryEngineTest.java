package dev.conclave.memory;

import static dev.conclave.testing.Sandbox.inThread;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Backend;
import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.DomainFullException;
import dev.conclave.FencedLock;
import dev.conclave.SettingMismatchException;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import dev.conclave.testing.Task;
import java.io.FilePermission;
import java.net.SocketPermission;
import java.nio.file.Path;
import java.security.Permission;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.slf4j.LoggerFactory;

/** What is true of the memory engine beyond the contract of all engines. */
@SuppressWarnings("LockNotBeforeTry")
class MemoryEngineTest {
    private static final int KIB = 1024;

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private static Conclave.Builder builder(String address) {
        return Conclave.builder("memory-engine-test").engine(address);
    }

    private Conclave open(String address) {
        return sandbox.own(builder(address).open());
    }

    private static long tokenOf(Conclave member) {
        FencedLock lock = member.lock("a");
        lock.lock();
        long token = lock.fencingToken();
        lock.unlock();
        return token;
    }

    /** Uses every kind of object, and survives a peer. */
    private static void useEverything() throws InterruptedException {
        try (Conclave survivor = builder("memory").open();
                Conclave victim = builder("memory").open()) {
            victim.lock("a").lock();
            victim.election("e").join().awaitLeadership(Duration.ofMinutes(1));
            Candidacy follower = survivor.election("e").join();
            Crash.of(victim);
            tokenOf(survivor);
            survivor.lease("l").tryAcquire(Duration.ofHours(1)).orElseThrow();
            survivor.testAndSet("f").testAndSet();
            survivor.consensus("c").propose(1);
            follower.awaitLeadership(Duration.ofMinutes(1));
            System.out.println(builder("memory").inspect().namesInUse() + " in use, leading " + follower.isLeader());
        }
    }

    @Test
    void aDomainEndsWithItsLastMember() {
        Conclave first = sandbox.own(builder("memory").names(7).open());
        first.consensus("c").propose(1);
        Conclave second = open("memory");
        first.close();
        assertThat(second.consensus("c").decidedLong()).hasValue(1);
        long token = tokenOf(second);

        second.close();

        assertThatThrownBy(builder("memory")::inspect)
                .isInstanceOf(ConclaveException.class)
                .hasMessageContainingAll("no such domain", "last member");
        Conclave next = sandbox.own(builder("memory").names(8).open());
        assertThat(next.consensus("c").decidedLong()).isEmpty();
        assertThat(tokenOf(next)).isGreaterThan(token);
    }

    @Test
    void aClosedHolderKeepsTheDomainUntilItUnlocks() {
        Conclave holder = open("memory");
        FencedLock lock = holder.lock("a");
        lock.lock();
        holder.close();
        try (Conclave later = builder("memory").open()) {
            assertThat(later.lock("a").tryLock()).isFalse();
        }
        lock.unlock();
        assertThatThrownBy(builder("memory")::inspect).hasMessageContaining("no such domain");
    }

    @Test
    void aRefusedJoinerDoesNotKeepTheDomain() {
        Conclave only = sandbox.own(builder("memory").members(1).open());
        assertThatThrownBy(builder("memory")::open).isInstanceOf(DomainFullException.class);
        assertThatThrownBy(builder("memory").members(2)::open).isInstanceOf(SettingMismatchException.class);
        only.close();
        assertThatThrownBy(builder("memory")::inspect).hasMessageContaining("no such domain");
    }

    @Test
    void membersThatComeAndGoAsTheDomainEndsAndBeginsNeverHoldTogether() throws Exception {
        int[] guarded = {0};
        List<Task<Boolean>> visitors = new ArrayList<>();
        for (int t = 0; t < 3; t++) {
            visitors.add(inThread(() -> {
                for (int i = 0; i < 200; i++) {
                    try (Conclave member = builder("memory").open()) {
                        member.lock("a").lock();
                        int seen = guarded[0];
                        member.status();
                        guarded[0] = seen + 1;
                        member.lock("a").unlock();
                    }
                }
                return true;
            }));
        }
        for (Task<Boolean> visitor : visitors) {
            visitor.join();
        }
        assertThat(guarded[0]).isEqualTo(600);
    }

    @Test
    void eachAddressAndEachNameIsADomainOfItsOwn() {
        List<Conclave> members = List.of(
                open("memory"),
                open("memory://one"),
                open("memory://One"),
                open("memory://two"),
                sandbox.own(Conclave.builder("another").engine("memory://one").open()));
        for (Conclave member : members) {
            assertThat(member.testAndSet("f").testAndSet()).isFalse();
        }
        assertThat(open("memory://one").testAndSet("f").testAndSet()).isTrue();
    }

    @Test
    void settingsOfTheHostAreIgnored() {
        Conclave member = sandbox.own(builder("memory")
                .directory(sandbox.directory().resolve("missing"))
                .group("no-such-group-anywhere")
                .backend(Backend.CHRONICLE)
                .open());
        assertThat(open("memory").status().members()).contains(member.member());
        assertThat(member.status().directory()).isEqualTo(Path.of(""));
        assertThat(sandbox.directory()).isEmptyDirectory();
    }

    @Test
    void everyNameOfTheSettingsCanBeInUseAtOnce() {
        Conclave member = sandbox.own(builder("memory").names(300).open());
        Conclave other = open("memory");
        for (int i = 0; i < 300; i++) {
            assertThat((i % 7 == 0 ? other : member).testAndSet("f" + i).testAndSet())
                    .isFalse();
        }
        assertThatThrownBy(other.lock("a")::tryLock).isInstanceOf(DomainFullException.class);
        assertThat(other.status().namesInUse()).isEqualTo(300);
    }

    @Test
    void theHeapFollowsTheNamesInUseAndNotThoseThatHavePassed() {
        Child child = sandbox.fork(List.of("-XX:-UseTLAB"), Footprint.class);
        long fresh = Long.parseLong(child.readLine());
        long afterManyNames = Long.parseLong(child.readLine());
        long withManyInUse = Long.parseLong(child.readLine());
        long closed = Long.parseLong(child.readLine());
        System.out.println("Bytes per domain: " + List.of(fresh, afterManyNames, withManyInUse, closed));

        assertThat(fresh).isBetween(1L, 256L * KIB);
        assertThat(afterManyNames).isLessThan(3072 * KIB);
        assertThat(withManyInUse).isGreaterThan(afterManyNames + 1024 * KIB);
        assertThat(closed).isLessThan(64 * KIB);
    }

    /** Prints the heap per default domain at four moments. */
    static final class Footprint {
        private static final int DOMAINS = 4;

        public static void main(String[] args) {
            try (Conclave warmUp = builder("memory").open()) {
                passNames(warmUp, 1);
            }
            long before = used();
            List<Conclave> members = new ArrayList<>();
            for (int i = 0; i < DOMAINS; i++) {
                members.add(builder("memory://" + i).open());
            }
            System.out.println((used() - before) / DOMAINS);
            members.forEach(member -> passNames(member, 10_000));
            System.out.println((used() - before) / DOMAINS);
            members.forEach(member -> IntStream.range(0, 1_000)
                    .forEach(i -> member.testAndSet("f" + i).testAndSet()));
            System.out.println((used() - before) / DOMAINS);
            members.forEach(Conclave::close);
            members.clear();
            System.out.println((used() - before) / DOMAINS);
        }

        private static void passNames(Conclave member, int count) {
            for (int i = 0; i < count; i++) {
                member.lock("n" + i).lock();
                member.lock("n" + i).unlock();
                if (i % 10 == 0) {
                    member.consensus("c" + i).propose(i);
                    member.consensus("c" + i).retire();
                }
            }
        }

        private static long used() {
            // The serial collector compacts fully only at every fourth collection.
            IntStream.range(0, 4).forEach(i -> System.gc());
            return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
        }
    }

    @Test
    @EnabledForJreRange(maxVersion = 23, disabledReason = "Later JDKs have no security manager")
    void itOpensNoFileOrSocketAndReadsNothingInProc() {
        Child child = sandbox.fork(List.of("-Djava.security.manager=allow"), Watched.class);
        assertThat(child.readLine()).isEqualTo("3 in use, leading true");
        assertThat(child.readLine()).isEqualTo("[]");
        assertThat(child.readLine())
                .as("What the same watch sees of the host engine")
                .contains("/proc/", ".registers");
    }

    /** Prints what each engine asks of the file system and the network, apart from loading classes. */
    @SuppressWarnings("removal")
    static final class Watched {
        public static void main(String[] args) throws InterruptedException {
            // Starting the log is the application's business.
            LoggerFactory.getLogger("any");
            Set<String> touched = ConcurrentHashMap.newKeySet();
            System.setSecurityManager(new SecurityManager() {
                @Override
                public void checkPermission(Permission asked) {
                    for (Class<?> caller : getClassContext()) {
                        if (caller.getName().startsWith("jdk.internal.loader.")) {
                            return;
                        }
                    }
                    if (asked instanceof FilePermission
                            || asked instanceof SocketPermission
                            || asked.getName().equals("accessUnixDomainSocket")) {
                        touched.add(asked.getName());
                    }
                }
            });
            useEverything();
            System.out.println(touched);
            builder("host").directory(Path.of(args[0])).open().close();
            System.out.println(touched);
        }
    }

    @Test
    void itWorksOnWindowsWhereTheHostEngineIsRefusedAndNamesIt() {
        Child child = sandbox.fork(List.of("-Dos.name=Windows 11"), OnWindows.class);
        assertThat(child.readLine()).isEqualTo("3 in use, leading true");
        assertThat(child.readLine()).contains("ConclaveException", "POSIX", "engine(\"memory\")");
        assertThat(sandbox.directory()).isEmptyDirectory();
    }

    static final class OnWindows {
        public static void main(String[] args) throws InterruptedException {
            useEverything();
            try (Conclave member =
                    Conclave.builder("test").directory(Path.of(args[0])).open()) {
                System.out.println("opened " + member);
            } catch (ConclaveException refusal) {
                System.out.println(refusal);
            }
        }
    }
}
