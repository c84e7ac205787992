package dev.conclave.consumer;

import java.io.IOException;

/** The manual's app.jar. It prints its term, and runs for as long as its input is open. */
public final class StandInApp {
    private StandInApp() {}

    public static void main(String[] args) throws IOException {
        System.out.println(System.getProperty("conclave.term"));
        System.in.readAllBytes();
    }
}
