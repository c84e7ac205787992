package dev.conclave.cli.console;

import dev.conclave.text.Quoting;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and writes lengths of time as people do. */
public final class Durations {
    private static final Pattern AMOUNT = Pattern.compile("(\\d+(?:\\.\\d*)?|\\.\\d+)\\h*([a-z]*)");

    private Durations() {}

    /** Reads {@code 5s}, {@code 1.5 min} or {@code PT5S}. A bare number is refused: its unit would be a guess. */
    public static Duration parse(String text) {
        return parse(text, "");
    }

    /** As {@link #parse}, but a bare number is seconds, as for flock(1). */
    public static Duration parseSeconds(String text) {
        return parse(text, "s");
    }

    private static Duration parse(String text, String bareUnit) {
        String plain = text.strip().toLowerCase(Locale.ROOT);
        Matcher amount = AMOUNT.matcher(plain);
        try {
            if (!amount.matches()) {
                Duration iso = Duration.parse(plain);
                if (iso.isNegative()) {
                    throw refusal(text);
                }
                return Duration.ofNanos(iso.toNanos());
            }
            ChronoUnit unit = switch (amount.group(2).isEmpty() ? bareUnit : amount.group(2)) {
                case "ms", "msec", "millis", "millisecond", "milliseconds" -> ChronoUnit.MILLIS;
                case "s", "sec", "secs", "second", "seconds" -> ChronoUnit.SECONDS;
                case "m", "min", "mins", "minute", "minutes" -> ChronoUnit.MINUTES;
                case "h", "hr", "hour", "hours" -> ChronoUnit.HOURS;
                case "d", "day", "days" -> ChronoUnit.DAYS;
                default -> throw refusal(text);
            };
            return Duration.ofNanos(new BigDecimal(amount.group(1))
                    .multiply(BigDecimal.valueOf(unit.getDuration().toNanos()))
                    .setScale(0, RoundingMode.UP)
                    .longValueExact());
        } catch (DateTimeParseException e) {
            throw refusal(text);
        } catch (ArithmeticException e) {
            throw new IllegalArgumentException(Quoting.quote(text) + " is too long a time", e);
        }
    }

    private static IllegalArgumentException refusal(String text) {
        return new IllegalArgumentException(
                Quoting.quote(text) + " is not a length of time. Write a number and a unit, as in 500ms, 1.5s or 2m");
    }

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
