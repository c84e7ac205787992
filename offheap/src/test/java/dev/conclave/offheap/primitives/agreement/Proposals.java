package dev.conclave.offheap.primitives.agreement;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.stream.IntStream;

/** Values of the greatest length. Two proposers' values differ in every register, so any mixture of them shows. */
final class Proposals {
    private Proposals() {}

    static String of(int proposer, String object) {
        String head = proposer + " for " + object + " é ";
        return head + Integer.toString(proposer).repeat(256 - head.getBytes(UTF_8).length);
    }

    /** The values of the proposers from zero up to, but not including, {@code proposers}. */
    static List<String> ofAll(int proposers, String object) {
        return IntStream.range(0, proposers)
                .mapToObj(proposer -> of(proposer, object))
                .toList();
    }
}
