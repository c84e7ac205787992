package dev.conclave.offheap.tools.cli.report;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The {@code status} command. */
public final class Status {
    private Status() {}

    /** Describes one domain, or lists all if {@code domain} is null. */
    public static String of(@Nullable String domain, @Nullable String directory, boolean json) throws IOException {
        Survey survey = Survey.take(domain, directory).orThrow();
        return json ? JsonReport.of(survey) + "\n" : TextReport.of(survey);
    }
}
