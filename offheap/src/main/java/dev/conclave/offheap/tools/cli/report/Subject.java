package dev.conclave.offheap.tools.cli.report;

import dev.conclave.offheap.tools.cli.console.DomainLocation;
import dev.conclave.offheap.tools.cli.console.EngineOption;
import dev.conclave.support.Onlooker;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What {@code status} or {@code watch} looks at: one domain, or all that can be found on this host. */
public final class Subject {
    private final @Nullable String domain;
    private final @Nullable String directory;
    private final @Nullable Onlooker onlooker;

    public Subject(@Nullable String domain, @Nullable String directory, EngineOption engine) {
        if (domain == null) {
            engine.requireHost("list its domains. Give --domain.");
        }
        this.domain = domain;
        this.directory = directory;
        this.onlooker = domain == null || engine.isHost() ? null : engine.lookAt(domain);
    }

    Survey survey() throws IOException {
        Survey survey = Survey.empty(domain == null);
        Onlooker remote = onlooker;
        if (domain == null) {
            for (DomainLocation place : DomainLocation.findAll(directory)) {
                survey.add(place.domain(), () -> Reading.take(place));
            }
        } else if (remote == null) {
            DomainLocation place = DomainLocation.of(domain, directory);
            survey.add(place.domain(), () -> Reading.take(place));
        } else {
            survey.add(domain, () -> Reading.take(remote));
        }
        return survey;
    }
}
