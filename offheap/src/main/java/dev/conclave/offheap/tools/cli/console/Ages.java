package dev.conclave.offheap.tools.cli.console;

import java.time.Duration;

/** Shows lengths of time as people write them. */
public final class Ages {
    private Ages() {}

    /** Writes an age in its two largest units. */
    public static String format(Duration age) {
        if (age.toDays() > 0) {
            return age.toDays() + "d " + age.toHoursPart() + "h";
        }
        if (age.toHours() > 0) {
            return age.toHours() + "h " + age.toMinutesPart() + "m";
        }
        return age.toMinutes() > 0
                ? age.toMinutes() + "m " + age.toSecondsPart() + "s"
                : Math.max(0, age.toSeconds()) + "s";
    }
}
