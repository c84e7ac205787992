package dev.conclave.spring;

import java.time.Duration;
import org.springframework.boot.convert.DurationStyle;

/** Reads durations as Boot does, but refuses a bare number: Boot takes for milliseconds what is often meant as seconds. */
final class Durations {
    private Durations() {}

    static Duration parse(String text) {
        String advice = "'" + text + "' is not a duration. Write a whole number and a unit, such as 500ms, 5s or 2m.";
        if (text.matches("[+-]?\\d+")) {
            throw new IllegalArgumentException(advice);
        }
        try {
            return DurationStyle.detectAndParse(text);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(advice, e);
        }
    }
}
