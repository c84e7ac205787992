package dev.conclave.spring;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.Election;
import dev.conclave.FencedLock;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportSelector;
import org.springframework.core.Ordered;
import org.springframework.core.type.AnnotationMetadata;

/**
 * Configures a {@link Conclave} from the {@code conclave.*} properties, with a {@link FencedLock}, an {@link Election}
 * and a {@link Candidacy} under the name {@code "default"}. Each backs off for a bean of the application's own. The
 * class is public only so that it can be named in exclusions and in tests.
 */
@AutoConfiguration
// Last, or else a lock provider for one host could displace another auto-configuration's provider for many.
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@Import(ConclaveAutoConfiguration.Parts.class)
public final class ConclaveAutoConfiguration {
    ConclaveAutoConfiguration() {}

    /** Imports by name, since the internal packages depend on this one. */
    static final class Parts implements ImportSelector {
        @Override
        public String[] selectImports(AnnotationMetadata metadata) {
            return new String[] {
                "dev.conclave.spring.autoconfigure.EnabledConfiguration",
                "dev.conclave.spring.autoconfigure.DisabledConfiguration"
            };
        }
    }
}
