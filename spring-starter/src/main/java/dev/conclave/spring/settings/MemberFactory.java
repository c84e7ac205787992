package dev.conclave.spring.settings;

import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.DomainFullException;
import dev.conclave.SettingMismatchException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens the member that the properties describe, and traces each failure back to a property. */
public final class MemberFactory {
    private static final Logger log = LoggerFactory.getLogger(MemberFactory.class);

    private final Settings settings;

    public MemberFactory(Settings settings) {
        this.settings = settings;
    }

    public Conclave open() {
        Conclave.Builder builder = describe(settings.all());
        try {
            return builder.open();
        } catch (SettingMismatchException e) {
            String property = propertyOf(e.setting());
            throw new InvalidSettingException(
                    settings.describe(property) + " differs from the domain: " + e.getMessage(),
                    "Give " + property + " the domain's value, or remove it to adopt that value.",
                    e);
        } catch (DomainFullException e) {
            throw new InvalidSettingException(
                    "The domain is full: " + e.getMessage(),
                    "Stop another member. To have a larger " + propertyOf(e.setting())
                            + ", stop every member and run \"java -jar conclave.jar resize\".",
                    e);
        } catch (IllegalArgumentException e) {
            throw new InvalidSettingException(
                    "The domain's settings do not fit together: " + e.getMessage(),
                    "Check conclave.members, conclave.names, conclave.decisions and conclave.randomized-decisions.",
                    e);
        } catch (ConclaveException e) {
            throw new InvalidSettingException(
                    "The domain cannot be opened: " + e.getMessage(),
                    "Check " + settings.describe(EngineAddress.PROPERTY) + ", "
                            + settings.describe("conclave.directory") + " and " + settings.describe("conclave.group")
                            + ".",
                    e);
        }
    }

    private Conclave.Builder describe(ConclaveProperties properties) {
        EngineAddress engine = settings.engine();
        Conclave.Builder builder = builderFor(properties.domain(), engine);
        settings.blaming(EngineAddress.PROPERTY, () -> builder.engine(engine.forBuilder()));
        if (!engine.isInMemory()) {
            set("directory", properties.directory(), directory -> builder.directory(path(directory)));
        }
        set("group", properties.group(), builder::group);
        set("members", properties.members(), builder::members);
        set("names", properties.names(), builder::names);
        set("decisions", properties.decisions(), builder::decisions);
        set("randomizedDecisions", properties.randomizedDecisions(), builder::randomizedDecisions);
        set("strategy", properties.strategy(), builder::strategy);
        set("chainLength", properties.chainLength(), builder::chainLength);
        set("backend", properties.backend(), builder::backend);
        set("leaderLease", properties.leaderLease(), builder::leaderLease);
        return builder.rejoin(properties.rejoin());
    }

    private Conclave.Builder builderFor(@Nullable String domain, EngineAddress engine) {
        if (domain != null) {
            return settings.blaming("conclave.domain", () -> Conclave.builder(domain));
        }
        String applicationName = settings.text("spring.application.name");
        if (applicationName == null && engine.isPrivate()) {
            return Conclave.builder("application");
        }
        if (applicationName == null) {
            throw new InvalidSettingException(
                    "There is no domain to join: neither conclave.domain nor spring.application.name is set.",
                    "Set conclave.domain to a name that the copies of this application share.",
                    null);
        }
        return Conclave.builder(DomainNames.of(applicationName));
    }

    private <T> void set(String setting, @Nullable T value, Function<T, Conclave.Builder> setter) {
        if (value != null) {
            settings.blaming(propertyOf(setting), () -> setter.apply(value));
        }
    }

    /** Refuses what a shell or a resource loader would expand, since each would be a legal relative path. */
    private static Path path(String directory) {
        if (directory.matches("(?s)([~$%]|\\p{Alpha}{2,}\\*?:).*")) {
            throw new IllegalArgumentException("it must be a plain path, not a URL or a shell's shorthand."
                    + " For the home directory write ${user.home}.");
        }
        Path path = Path.of(directory);
        if (!path.isAbsolute()) {
            log.warn(
                    "conclave.directory is the relative path '{}', which here means {}. A copy that starts in another"
                            + " working directory would lead a domain of its own. Make the path absolute.",
                    directory,
                    path.toAbsolutePath());
        }
        return path;
    }

    private static String propertyOf(String setting) {
        return "conclave." + setting.replaceAll("(?=\\p{Upper})", "-").toLowerCase(Locale.ROOT);
    }
}
