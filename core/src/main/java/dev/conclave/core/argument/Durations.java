package dev.conclave.core.argument;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a length of time, alike in properties, annotations, the agent and the command line: {@code 500ms}, {@code 0.5s},
 * {@code 5 s}, {@code 1m30s} or {@code PT5S}, in any case. Results are nanoseconds, rounded up, and anything beyond 292
 * years is {@link Long#MAX_VALUE}.
 */
public final class Durations {
    private static final String NUMBER = "(?:\\d+(?:\\.\\d*)?|\\.\\d+)";
    private static final Pattern BARE = Pattern.compile(NUMBER);
    private static final Pattern PART = Pattern.compile("([+-]?" + NUMBER + ")\\h*([a-z]+)\\h*");
    private static final Pattern ISO = Pattern.compile(
            "p(?=.)(?:[+-]?\\d+d)?(?:t(?=.)(?:[+-]?\\d+h)?(?:[+-]?\\d+m)?(?:[+-]?\\d+(?:[.,]\\d{0,9})?s)?)?");
    private static final long SECOND = 1_000_000_000;

    private Durations() {}

    /**
     * Reads a time with a unit. A bare number is refused, since its unit would be a guess.
     *
     * @throws IllegalArgumentException if the text is no length of time, or a negative one
     */
    public static long nanos(String text) {
        String plain = text.strip().toLowerCase(Locale.ROOT);
        boolean minus = plain.startsWith("-");
        String unsigned = minus || plain.startsWith("+") ? plain.substring(1) : plain;
        BigDecimal sum;
        if (ISO.matcher(unsigned).matches()) {
            sum = sum(unsigned.replaceAll("[pt]", "").replace(',', '.'), text);
        } else if (unsigned.contains("-") || unsigned.contains("+")) {
            throw refusal(text);
        } else {
            sum = sum(unsigned, text);
        }
        if (sum.signum() == (minus ? 1 : -1)) {
            throw new IllegalArgumentException(Quoting.quote(text) + " is negative, and so not a length of time.");
        }
        return sum.abs()
                .setScale(0, RoundingMode.UP)
                .min(BigDecimal.valueOf(Long.MAX_VALUE))
                .longValueExact();
    }

    /** As {@link #nanos}, but a bare number is seconds, as for flock(1). */
    public static long nanosWithBareSeconds(String text) {
        return nanos(BARE.matcher(text.strip()).matches() ? text.strip() + "s" : text);
    }

    /** The units must fall, since {@code 1m30m} is more likely a typo than 31 minutes. */
    private static BigDecimal sum(String parts, String text) {
        BigDecimal sum = BigDecimal.ZERO;
        Matcher part = PART.matcher(parts);
        long previousUnit = Long.MAX_VALUE;
        do {
            long unit = part.lookingAt() ? nanosIn(part.group(2)) : 0;
            if (unit == 0 || unit >= previousUnit) {
                throw refusal(text);
            }
            sum = sum.add(new BigDecimal(part.group(1)).multiply(BigDecimal.valueOf(unit)));
            previousUnit = unit;
        } while (part.region(part.end(), parts.length()).regionStart() < parts.length());
        return sum;
    }

    /** Returns zero for a word that is no unit. */
    private static long nanosIn(String unit) {
        return switch (unit) {
            case "ns" -> 1;
            case "us" -> 1_000;
            case "ms", "msec", "millis", "millisecond", "milliseconds" -> 1_000_000;
            case "s", "sec", "secs", "second", "seconds" -> SECOND;
            case "m", "min", "mins", "minute", "minutes" -> 60 * SECOND;
            case "h", "hr", "hour", "hours" -> 3_600 * SECOND;
            case "d", "day", "days" -> 86_400 * SECOND;
            default -> 0;
        };
    }

    private static IllegalArgumentException refusal(String text) {
        return new IllegalArgumentException(Quoting.quote(text)
                + " is not a length of time. Write a number and a unit, as in 500ms, 1.5s or 1m30s.");
    }
}
