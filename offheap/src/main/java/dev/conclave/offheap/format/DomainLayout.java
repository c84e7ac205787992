package dev.conclave.offheap.format;

import dev.conclave.DomainSettings;
import dev.conclave.core.register.Registers;

/**
 * The regions of the register file. Each starts on a cache line.
 *
 * <pre>
 *   header              see Header
 *   control             slots used, restart floor, vetted files | token floor, two clock hands
 *   slots               see SlotLayout
 *   names               a table (see TableLayout) of NameEntry
 *   decisions           a table of DecisionEntry
 *   randomized areas    one for each of the first decision entries
 *   trailer             the header's seed, in the last register of the last page
 * </pre>
 */
public final class DomainLayout {
    /** One more than the highest slot ever used. */
    public static final int SLOTS_USED = Header.BYTES / Long.BYTES;

    /** The wall clock, in nanoseconds, when a member last found the domain empty. Tokens are greater. */
    public static final int RESTART_FLOOR = SLOTS_USED + 1;

    /** The tag of the files that a joiner last found to have no live predecessors. */
    public static final int VETTED_FILES = RESTART_FLOOR + 1;

    static final int LINE = 8;

    private static final int TOKEN_FLOOR = SLOTS_USED + LINE;
    private static final int NAMES_HAND = TOKEN_FLOOR + 1;
    private static final int DECISIONS_HAND = NAMES_HAND + 1;
    private static final int SLOTS = TOKEN_FLOOR + LINE;
    private static final int PAGE = 4096 / Long.BYTES;
    private static final int CELLS_PER_BUCKET = 16;

    private final DomainSettings settings;
    private final SlotLayout slots;
    private final NameEntry nameEntry;
    private final TableLayout names;
    private final DecisionEntry decisionEntry;
    private final TableLayout decisions;
    private final int size;

    /** Lays out a domain, or throws {@link IllegalArgumentException} if the settings do not fit together. */
    public DomainLayout(DomainSettings settings) {
        if (settings.randomizedDecisions() > settings.decisions()) {
            throw new IllegalArgumentException("randomizedDecisions is " + settings.randomizedDecisions()
                    + ", but must not exceed decisions, which is " + settings.decisions());
        }
        this.settings = settings;
        slots = new SlotLayout(SLOTS, settings.members());
        nameEntry = new NameEntry(settings);
        names = table(slots.end(), settings.names(), nameEntry.size(), NAMES_HAND);
        decisionEntry = new DecisionEntry(settings.members());
        decisions = table(fitting(names.end()), settings.decisions(), decisionEntry.size(), DECISIONS_HAND);
        long end = decisions.end() + (long) settings.randomizedDecisions() * decisionEntry.randomizedAreaSize();
        size = fitting((end / PAGE + 1) * PAGE);
    }

    private static TableLayout table(int at, int entries, int entrySize, int hand) {
        int buckets = entries <= 1 ? 1 : Integer.highestOneBit(entries - 1) << 1;
        return new TableLayout(at, buckets, CELLS_PER_BUCKET, entries, entrySize, hand, TOKEN_FLOOR);
    }

    private static int fitting(long registers) {
        if (registers > Integer.MAX_VALUE / Long.BYTES) {
            throw new IllegalArgumentException(
                    "These settings need a file of 2 GiB or more. Lower members, names, decisions or randomizedDecisions.");
        }
        return (int) registers;
    }

    static int wholeLines(int registers) {
        return (registers + LINE - 1) / LINE * LINE;
    }

    public DomainSettings settings() {
        return settings;
    }

    public SlotLayout slots() {
        return slots;
    }

    public TableLayout names() {
        return names;
    }

    public NameEntry nameEntry() {
        return nameEntry;
    }

    public TableLayout decisions() {
        return decisions;
    }

    public DecisionEntry decisionEntry() {
        return decisionEntry;
    }

    /** Where the randomized algorithm's registers are for a decision entry, which must be one of the first. */
    public int randomizedArea(int entry) {
        return (int) decisions.end() + entry * decisionEntry.randomizedAreaSize();
    }

    public long fileBytes() {
        return (long) size * Long.BYTES;
    }

    public int trailer() {
        return size - 1;
    }

    /** Looks for damage in the registers whose range is known at all times. It cannot find all damage. */
    public void checkBody(Registers registers, Header header) throws FormatException {
        long slotsUsed = registers.read(SLOTS_USED);
        boolean sound = registers.read(trailer()) == header.seed()
                && slotsUsed >= 0
                && slotsUsed <= settings.members()
                && registers.read(RESTART_FLOOR) >= 0
                && registers.read(TOKEN_FLOOR) >= 0;
        for (int slot = 0; sound && slot < settings.members(); slot++) {
            sound = registers.read(slots.occupant(slot)) >>> MemberId.INCARNATION_BITS == 0;
        }
        // A sample: reading every entry would fault in the whole file at each open.
        for (int entry = 0; sound && entry < settings.names(); entry += 1 + entry / 8) {
            sound = nameEntry.looksSound(registers, names.entry(entry));
        }
        if (!sound) {
            throw FormatException.damaged("is corrupt: it holds values that Conclave never writes");
        }
    }
}
