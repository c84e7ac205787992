package dev.conclave.spring.settings;

import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.DomainFullException;
import dev.conclave.SettingMismatchException;
import dev.conclave.spring.zookeeper.CuratorBean;
import dev.conclave.spring.zookeeper.Ensembles;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.NoUniqueBeanDefinitionException;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;

/** Opens the member that the properties describe, and traces each failure back to a property. */
public final class MemberFactory {
    private static final Logger log = LoggerFactory.getLogger(MemberFactory.class);

    /**
     * A member that was opened.
     *
     * @param engine describes its engine, with no secret
     * @param client names the bean that it must not outlive, if any
     */
    public record Opened(
            Conclave member, String engine, @Nullable String client) {}

    private final Settings settings;
    private final AutowireCapableBeanFactory beans;

    public MemberFactory(Settings settings, AutowireCapableBeanFactory beans) {
        this.settings = settings;
        this.beans = beans;
    }

    public Opened open() {
        ConclaveProperties properties = settings.all();
        EngineAddress engine = settings.engine();
        Conclave.Builder builder = builderFor(properties.domain(), engine);
        // Without the engine's artifact, the builder says what to add.
        if (engine.needsClient() && Ensembles.isAvailable()) {
            CuratorBean client = client(engine);
            settings.blaming(EngineAddress.PROPERTY, () -> client.lendTo(builder, engine.forBuilder()));
            return new Opened(
                    open(configure(builder, properties)), engine.onceAccepted() + " through " + client, client.name());
        }
        settings.blaming(EngineAddress.PROPERTY, () -> builder.engine(engine.forBuilder()));
        return new Opened(open(configure(builder, properties)), engine.onceAccepted(), null);
    }

    private CuratorBean client(EngineAddress engine) {
        String noServers = settings.describe(EngineAddress.PROPERTY) + " names no servers";
        String nameThem = "name the servers, as in zookeeper://zk1:2181,zk2:2181/conclave.";
        if (engine.forBuilder().matches("(?s).*[?&]session-timeout=.*")) {
            throw new InvalidSettingException(
                    noServers + ", so its session-timeout would have no effect.",
                    "Set the time-out on the CuratorFramework bean, or " + nameThem,
                    null);
        }
        try {
            return new CuratorBean(beans);
        } catch (NoUniqueBeanDefinitionException e) {
            throw new InvalidSettingException(
                    noServers + ", and there are several CuratorFramework beans: " + e.getBeanNamesFound(),
                    "Mark one as @Primary, or " + nameThem,
                    e);
        } catch (NoSuchBeanDefinitionException e) {
            throw new InvalidSettingException(
                    noServers + ", and there is no CuratorFramework bean.", "Define one, or " + nameThem, e);
        }
    }

    private Conclave open(Conclave.Builder builder) {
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
            throw new InvalidSettingException("The domain cannot be opened: " + e.getMessage(), whatToCheck(), e);
        }
    }

    private String whatToCheck() {
        String engine = "Check " + settings.describe(EngineAddress.PROPERTY);
        if (settings.engine().isZooKeeper()) {
            return engine + (settings.engine().needsClient() ? ", the CuratorFramework bean" : "")
                    + " and the ensemble.";
        }
        return engine + ", " + settings.describe("conclave.directory") + " and " + settings.describe("conclave.group")
                + ".";
    }

    private Conclave.Builder configure(Conclave.Builder builder, ConclaveProperties properties) {
        if (!settings.engine().isInMemory()) {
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
