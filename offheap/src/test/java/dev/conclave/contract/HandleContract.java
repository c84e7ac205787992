package dev.conclave.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Test;

/** Two handles are equal if they are of one member, one kind and one name. */
@SuppressWarnings("LockNotBeforeTry")
abstract class HandleContract {
    private final Fixture domain;

    HandleContract(Fixture domain) {
        this.domain = domain;
    }

    private static List<Object> oneOfEachKind(Conclave member, String name) {
        return List.of(
                member.lock(name),
                member.election(name),
                member.lease(name),
                member.testAndSet(name),
                member.consensus(name));
    }

    @Test
    void aSetFindsAnObjectByASecondHandle() {
        Conclave member = domain.open();
        Set<Object> handles = new HashSet<>(oneOfEachKind(member, "a"));
        assertThat(handles.containsAll(oneOfEachKind(member, "a"))).isTrue();
        assertThat(handles.addAll(oneOfEachKind(member, "a"))).isFalse();
    }

    @Test
    void handlesOfAnotherKindNameOrMemberDiffer() {
        Conclave member = domain.open();
        List<Object> handles = new ArrayList<>(oneOfEachKind(member, "Aa"));
        handles.addAll(oneOfEachKind(member, "BB"));
        handles.addAll(oneOfEachKind(domain.open(), "Aa"));
        for (Object handle : handles) {
            assertThat(handles).filteredOn(handle::equals).singleElement().isSameAs(handle);
            assertThat(handle).isNotEqualTo("Aa").isNotEqualTo(null);
        }
    }

    @Test
    void aHandleStaysInItsSetWhileItIsUsedAndAfterItsMemberHasClosed() {
        Conclave member = domain.open();
        FencedLock lock = member.lock("a");
        FencedLock unused = member.lock("a");
        Set<Lock> locks = new HashSet<>(Set.of(lock));
        lock.lock();
        assertThat(locks.contains(unused)).isTrue();
        lock.unlock();
        member.close();
        assertThat(locks.contains(unused)).isTrue();
        assertThat(locks.contains(domain.open().lock("a"))).isFalse();
    }
}
