package dev.conclave.core.explorer;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * One item of a schedule. In text, {@code 2} is a step of process 2, {@code 2:1} is its coin showing 1, and {@code 2!}
 * is its crash.
 */
public record Move(int process, int choice) {
    static final int STEP = -1;
    static final int CRASH = -2;

    public static Move step(int process) {
        return new Move(process, STEP);
    }

    public static Move crash(int process) {
        return new Move(process, CRASH);
    }

    public static Move roll(int process, int outcome) {
        return new Move(process, outcome);
    }

    static String format(List<Move> schedule) {
        return schedule.stream().map(Move::toString).collect(Collectors.joining(" "));
    }

    static List<Move> parse(String schedule) {
        return Arrays.stream(schedule.strip().split("\\s+"))
                .filter(word -> !word.isEmpty())
                .map(Move::parseOne)
                .toList();
    }

    private static Move parseOne(String word) {
        if (word.endsWith("!")) {
            return crash(Integer.parseInt(word, 0, word.length() - 1, 10));
        }
        int colon = word.indexOf(':');
        return colon < 0
                ? step(Integer.parseInt(word))
                : roll(Integer.parseInt(word, 0, colon, 10), Integer.parseInt(word.substring(colon + 1)));
    }

    @Override
    public String toString() {
        return process + (choice == STEP ? "" : choice == CRASH ? "!" : ":" + choice);
    }
}
