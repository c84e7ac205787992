package dev.conclave.crash;

import dev.conclave.core.register.CasRegisters;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.format.TableLayout;

/** Faults in a member's steps, which the crash test must notice. The last two do harm only through a crash. */
enum PlantedBug {
    /** A contender that sees no pin takes a live holder's round for an abandoned one. */
    PINS_ARE_INVISIBLE("Two holders|token did not rise|previousHolderDied|winners|flag") {
        @Override
        CasRegisters plant(DomainLayout layout, CasRegisters real) {
            return new Faulty(real) {
                @Override
                public boolean compareAndSet(int index, long expected, long value) {
                    return super.compareAndSet(index, isPin(index) ? real.read(index) : expected, value);
                }

                @Override
                public long read(int index) {
                    return isPin(index) ? 0 : super.read(index);
                }

                private boolean isPin(int index) {
                    int slot = offsetInEntry(layout, index) - TableLayout.PINS;
                    return slot >= 0 && slot < layout.settings().members();
                }
            };
        }
    },

    RECLAIMING_FORGETS_THE_TOKEN("(token|term) did not rise") {
        @Override
        CasRegisters plant(DomainLayout layout, CasRegisters real) {
            return new Faulty(real) {
                @Override
                public boolean compareAndSet(int index, long expected, long value) {
                    return index == layout.names().tokenFloor() || super.compareAndSet(index, expected, value);
                }
            };
        }
    },

    THE_OWNER_IS_NOT_RECORDED("previousHolderDied") {
        @Override
        CasRegisters plant(DomainLayout layout, CasRegisters real) {
            return new Faulty(real) {
                @Override
                public void write(int index, long value) {
                    super.write(index, offsetInEntry(layout, index) == NameEntry.OWNER ? 0 : value);
                }
            };
        }
    },

    /** It shows only if a member crashes between these two writes. */
    A_LEASE_GETS_ITS_EXPIRY_BEFORE_ITS_TOKEN("lease's token did not rise") {
        @Override
        CasRegisters plant(DomainLayout layout, CasRegisters real) {
            return new Faulty(real) {
                private int tokenAt;
                private long token;

                @Override
                public void write(int index, long value) {
                    if (value != 0
                            && offsetInEntry(layout, index)
                                    == layout.nameEntry().leaseToken(0)) {
                        tokenAt = index;
                        token = value;
                        return;
                    }
                    super.write(index, value);
                    if (token != 0
                            && offsetInEntry(layout, index)
                                    == layout.nameEntry().leaseExpiry(0)) {
                        super.write(tokenAt, token);
                        token = 0;
                    }
                }
            };
        }
    };

    /** A pattern for the first line of the failure. */
    final String breach;

    PlantedBug(String breach) {
        this.breach = breach;
    }

    abstract CasRegisters plant(DomainLayout layout, CasRegisters real);

    /** Returns -1 outside the entries of the names table. */
    private static int offsetInEntry(DomainLayout layout, int index) {
        TableLayout names = layout.names();
        return index < names.entry(0) || index >= names.end() ? -1 : (index - names.entry(0)) % names.entrySize();
    }

    private static class Faulty implements CasRegisters {
        private final CasRegisters real;

        Faulty(CasRegisters real) {
            this.real = real;
        }

        @Override
        public long read(int index) {
            return real.read(index);
        }

        @Override
        public void write(int index, long value) {
            real.write(index, value);
        }

        @Override
        public boolean compareAndSet(int index, long expected, long value) {
            return real.compareAndSet(index, expected, value);
        }
    }
}
