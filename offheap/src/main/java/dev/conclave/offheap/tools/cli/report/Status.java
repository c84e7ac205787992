package dev.conclave.offheap.tools.cli.report;

import java.io.IOException;

/** The {@code status} command. */
public final class Status {
    private Status() {}

    public static String of(Subject subject, boolean json) throws IOException {
        Survey survey = subject.survey().orThrow();
        return json ? JsonReport.of(survey) + "\n" : TextReport.of(survey);
    }
}
