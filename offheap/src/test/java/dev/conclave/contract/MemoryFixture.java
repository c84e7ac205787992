package dev.conclave.contract;

import dev.conclave.Conclave;
import dev.conclave.Member;
import dev.conclave.memory.Crash;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** A domain of the memory engine, at an address of its own. */
public final class MemoryFixture extends Fixture {
    @Override
    protected Locator locator() {
        String address = "memory://" + sandbox.directory().getFileName();
        return () -> Conclave.builder(Sandbox.DOMAIN).engine(address);
    }

    @Override
    public Victim victim() {
        Conclave member = open();
        ExecutorService thread = Executors.newSingleThreadExecutor();
        AutoCloseable ending = thread::shutdownNow;
        own(ending);
        return new Victim() {
            @Override
            public <T> T call(Action<T> action) throws Exception {
                return thread.submit(() -> action.on(member)).get(Child.PATIENCE.toSeconds(), TimeUnit.SECONDS);
            }

            @Override
            public void die() {
                Crash.of(member);
            }
        };
    }

    @Override
    public List<String> traces() {
        return List.of();
    }

    @Override
    public List<Member> keepInBeing() {
        return List.of(open().member());
    }
}
