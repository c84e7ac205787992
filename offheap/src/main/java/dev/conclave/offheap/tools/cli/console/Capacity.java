package dev.conclave.offheap.tools.cli.console;

import dev.conclave.Conclave;
import dev.conclave.core.argument.Quoting;
import dev.conclave.core.argument.Setting;

/** The capacities of a domain, as options of the commands and of the agent. */
public enum Capacity {
    MEMBERS("members", Setting.MEMBERS, "members"),
    NAMES("names", Setting.NAMES, "locks, elections, leases and test-and-set objects"),
    DECISIONS("decisions", Setting.DECISIONS, "consensus objects"),
    RANDOMIZED_DECISIONS("randomized-decisions", Setting.RANDOMIZED_DECISIONS, "randomized consensus objects");

    private final String option;
    private final Setting setting;
    private final String counted;

    Capacity(String option, Setting setting, String counted) {
        this.option = option;
        this.setting = setting;
        this.counted = counted;
    }

    /** The option's name, without dashes in front. */
    public String option() {
        return option;
    }

    public Setting setting() {
        return setting;
    }

    public String help() {
        return "How many " + counted + " fit at once.";
    }

    /** Reads what a user typed. A comma or a dot is refused, since 1.000 is a thousand to some and one to others. */
    public int parse(String text) {
        String digits = text.strip();
        if (!digits.matches("[+-]?\\d+(_\\d{3})*")) {
            throw new IllegalArgumentException(
                    option + " must be a whole number in plain digits, but is " + Quoting.quote(text));
        }
        try {
            return setting.check(Integer.parseInt(digits.replace("_", "")));
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(option + " is out of range: " + Quoting.quote(text), e);
        }
    }

    /** Has a member ask for the capacity that a user typed. */
    public Conclave.Builder ask(Conclave.Builder member, String text) {
        int value = parse(text);
        return switch (this) {
            case MEMBERS -> member.members(value);
            case NAMES -> member.names(value);
            case DECISIONS -> member.decisions(value);
            case RANDOMIZED_DECISIONS -> member.randomizedDecisions(value);
        };
    }
}
