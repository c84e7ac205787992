package dev.conclave.core.election;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.core.election.ObstructionFreeElection.Progress;
import dev.conclave.core.election.ObstructionFreeElection.Verdict;
import dev.conclave.core.explorer.Actor;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.register.Coin;
import dev.conclave.core.register.Registers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;

/** Scenarios in which callers compete once, and elections that the exhaustive search can see through. */
public final class Contest {
    private Contest() {}

    /** At most one caller wins, and one does unless some crash. Callers return 1 for a win. */
    static Scenario amongst(int n, int registers, Predicate<Actor> wins) {
        return Scenario.of(registers, n, self -> wins.test(self) ? 1 : 0).checking(end -> {
            long winners = end.results().stream().filter(result -> result == 1).count();
            assertThat(winners).as("winners").isBetween(end.crashed() == 0 ? 1L : 0L, 1L);
        });
    }

    /** The real Algorithm 1 and snapshot, with the loop's state declared so that runs of any length are covered. */
    static LeaderElection algorithmOne(int m) {
        record Local(Progress progress, BitSet sequenceBits) {}
        ObstructionFreeElection election = new ObstructionFreeElection(m, Backoff.NONE);
        return new LeaderElection() {
            @Override
            public int size() {
                return election.size();
            }

            @Override
            public boolean elect(Registers registers, int at, int id, Coin coin) {
                DoubleCollectSnapshot snapshot = new DoubleCollectSnapshot(registers, at, m + 1, id);
                Actor self = (Actor) coin;
                return 1
                        == self.summarize(() -> {
                            Local end = self.loop(
                                    new Local(Progress.START, new BitSet()),
                                    local -> local.progress().verdict() != Verdict.UNDECIDED,
                                    local -> new Local(
                                            iterate(election, snapshot, id, local.progress()),
                                            snapshot.sequenceBits()));
                            return end.progress().verdict() == Verdict.WON ? 1 : 0;
                        });
            }

            @Override
            public void clear(Registers registers, int at) {
                election.clear(registers, at);
            }
        };
    }

    /** The real Algorithm 1 over a snapshot whose scan is one step, as in the paper's proof. */
    static Scenario algorithmOneWithAtomicScans(int n, int m) {
        ObstructionFreeElection election = new ObstructionFreeElection(m, Backoff.NONE);
        return amongst(n, m + 1, self -> {
            AtomicSnapshot snapshot = new AtomicSnapshot(self, m + 1);
            Progress end = self.loop(
                    Progress.START,
                    progress -> progress.verdict() != Verdict.UNDECIDED,
                    progress -> iterate(election, snapshot, self.index() + 1, progress));
            return end.verdict() == Verdict.WON;
        });
    }

    private static Progress iterate(ObstructionFreeElection election, Snapshot snapshot, int id, Progress progress) {
        int[] view = snapshot.tryScan();
        return view == null ? progress : election.advance(snapshot, view, id, progress);
    }

    /** A step returns one number, so a scan packs each entry's phase and id into a byte. */
    private record AtomicSnapshot(Actor self, int components) implements Snapshot {
        @Override
        public void update(int component, int value) {
            self.write(component, value);
        }

        @Override
        public int[] tryScan() {
            long packed = self.atomically(memory -> {
                long bytes = 0;
                for (int i = 0; i < components; i++) {
                    bytes |= ((memory[i] >> 12) | (memory[i] & 0xF)) << (i * Byte.SIZE);
                }
                return bytes;
            });
            int[] view = new int[components];
            Arrays.setAll(view, i -> (int) (packed >> (i * Byte.SIZE)) & 0xFF);
            Arrays.setAll(view, i -> ((view[i] & 0xF0) << 12) | (view[i] & 0xF));
            return view;
        }
    }

    /** A test-and-set object whose election is one atomic step, for searches that are about something else. */
    public static TestAndSet behindDoorway() {
        return new Doorway(TestAndSet.MAX_CALLERS, new AtomicElection());
    }

    /** The real fast path and chain, with one atomic step as the fallback. */
    public static TestAndSet combinedWithAtomicFallback(int n, int chainLength) {
        return combined(n, chainLength, new AtomicElection());
    }

    /**
     * The combined election, cut off when a duel goes into its second round. A duel can go on for ever, and is searched
     * more deeply by itself.
     */
    static TestAndSet combined(int n, int chainLength, LeaderElection fallback) {
        TestAndSet real = new CombinedElection(n, chainLength, fallback);
        return new TestAndSet() {
            @Override
            public int size() {
                return real.size();
            }

            @Override
            public Outcome testAndSet(Registers registers, int at, int id, Coin coin) {
                int fallbackAt = at + real.size() - fallback.size();
                Map<Integer, Integer> writes = new HashMap<>();
                Registers counting = new Registers() {
                    @Override
                    public long read(int index) {
                        return registers.read(index);
                    }

                    @Override
                    public void write(int index, long value) {
                        // Only a duel writes a register of the chain again: once to enter, and twice a round.
                        if (index < fallbackAt && writes.merge(index, 1, Integer::sum) > 3) {
                            ((Actor) coin).cutOff();
                        }
                        registers.write(index, value);
                    }
                };
                return real.testAndSet(coin instanceof Actor ? counting : registers, at, id, coin);
            }

            @Override
            public boolean isSet(Registers registers, int at) {
                return real.isSet(registers, at);
            }

            @Override
            public void clear(Registers registers, int at) {
                real.clear(registers, at);
            }
        };
    }

    private static final class AtomicElection implements LeaderElection {
        @Override
        public int size() {
            return 1;
        }

        @Override
        public boolean elect(Registers registers, int at, int id, Coin coin) {
            if (coin instanceof Actor self) {
                return self.compareAndSet(at, 0, 1);
            }
            boolean first = registers.read(at) == 0;
            registers.write(at, 1);
            return first;
        }

        @Override
        public void clear(Registers registers, int at) {
            if (registers.read(at) != 0) {
                registers.writeRelease(at, 0);
            }
        }
    }
}
