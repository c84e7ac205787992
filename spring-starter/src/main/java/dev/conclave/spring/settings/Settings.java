package dev.conclave.spring.settings;

import dev.conclave.core.argument.Durations;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.AbstractBindHandler;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.UnboundConfigurationPropertiesException;
import org.springframework.boot.context.properties.bind.handler.NoUnboundElementsBindHandler;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.UnboundElementsSourceFilter;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.env.Environment;

/**
 * Reads the properties more strictly than Boot would. A misspelt, blank or unresolved directory that fell back to some
 * other place would put this application in a domain of its own, where it always leads.
 */
public final class Settings {
    public static final String SEMAPHORES = "conclave.semaphores";

    private static final Pattern NAME_AND_PERMITS = Pattern.compile("(.+?)\\s*[:=]\\s*(\\d{1,9})");
    private static final ConversionService CONVERSIONS = conversions();

    private final Environment environment;
    private final Iterable<ConfigurationPropertySource> sources;
    private final Binder binder;

    public Settings(Environment environment) {
        this.environment = environment;
        this.sources = ConfigurationPropertySources.get(environment);
        this.binder = new Binder(sources, this::normalized, CONVERSIONS);
    }

    private static ConversionService conversions() {
        ApplicationConversionService conversions = new ApplicationConversionService();
        conversions.addConverter(String.class, Duration.class, text -> Duration.ofNanos(Durations.nanos(text)));
        return conversions;
    }

    public ConclaveProperties all() {
        // Unknown environment variables and system properties pass, since they may be meant for something else.
        BindHandler noUnknownKeys =
                new NoUnboundElementsBindHandler(new ValueCheck(), new UnboundElementsSourceFilter());
        try {
            return binder.bindOrCreate(ConclaveProperties.PREFIX, Bindable.of(ConclaveProperties.class), noUnknownKeys);
        } catch (BindException e) {
            if (e.getCause() instanceof UnboundConfigurationPropertiesException unknown) {
                unknown.getUnboundProperties().forEach(this::refuseSecret);
            }
            throw e;
        }
    }

    /** Boot's analysis of an unknown key would print its value. */
    private void refuseSecret(ConfigurationProperty property) {
        if (EngineAddress.mayHoldSecret(property.getValue())) {
            throw new InvalidSettingException(
                    describe(property.getName().toString()) + " is no setting of Conclave.",
                    "Give an engine's address as " + EngineAddress.PROPERTY + ".",
                    null);
        }
    }

    public ConclaveProperties.Actuator actuator() {
        return binder.bindOrCreate(
                "conclave.actuator", Bindable.of(ConclaveProperties.Actuator.class), new ValueCheck());
    }

    public EngineAddress engine() {
        return new EngineAddress(Objects.requireNonNullElse(text(EngineAddress.PROPERTY), "host"));
    }

    public boolean enabled() {
        return flag("conclave.enabled", true);
    }

    public boolean flag(String property, boolean byDefault) {
        return binder.bind(property, Bindable.of(Boolean.class), new ValueCheck())
                .orElse(byDefault);
    }

    @Nullable
    String text(String property) {
        return binder.bind(property, Bindable.of(String.class), new ValueCheck())
                .orElse(null);
    }

    public List<String> list(String property) {
        return binder.bind(property, Bindable.listOf(String.class), new ValueCheck())
                .orElse(List.of());
    }

    /** Returns the listed semaphores' numbers of permits, by name. */
    public Map<String, Integer> semaphores() {
        Map<String, Integer> permits = new LinkedHashMap<>();
        for (String listed : list(SEMAPHORES)) {
            Matcher parts = NAME_AND_PERMITS.matcher(listed);
            if (!parts.matches()) {
                throw invalid(SEMAPHORES, "'" + listed + "' needs its number of permits, as in gpu:4.", null);
            }
            Integer number = Integer.valueOf(parts.group(2));
            if (!number.equals(permits.computeIfAbsent(parts.group(1), name -> number))) {
                throw invalid(SEMAPHORES, "'" + parts.group(1) + "' is listed with two numbers of permits.", null);
            }
        }
        return permits;
    }

    /** Runs a step that uses a property's value, and blames the property if the step rejects its argument. */
    public <T> T blaming(String property, Supplier<T> step) {
        try {
            return step.get();
        } catch (IllegalArgumentException e) {
            throw invalid(property, e.getMessage(), e);
        }
    }

    /** Returns the failure that blames a property. */
    public IllegalStateException invalid(String property, @Nullable String reason, @Nullable Throwable cause) {
        return new InvalidSettingException(
                describe(property) + " cannot be used: " + reason, "Correct " + property + ".", cause);
    }

    /** Names a property, with its value and where that was written. */
    String describe(String property) {
        ConfigurationProperty found = find(ConfigurationPropertyName.of(property));
        if (found == null) {
            return property;
        }
        Object value = found.getValue();
        Object shown = property.equals(EngineAddress.PROPERTY) || EngineAddress.mayHoldSecret(value)
                ? new EngineAddress(value.toString())
                : value;
        return property + " = '" + shown + "' (" + found.getOrigin() + ")";
    }

    private @Nullable ConfigurationProperty find(ConfigurationPropertyName name) {
        for (ConfigurationPropertySource source : sources) {
            ConfigurationProperty property = source.getConfigurationProperty(name);
            if (property != null) {
                return property;
            }
        }
        return null;
    }

    /** Scalars are converted from their text, or else the YAML number 4.096 would be cut down to 4. */
    private Object normalized(Object value) {
        return value instanceof CharSequence || value instanceof Number || value instanceof Boolean
                ? environment.resolvePlaceholders(value.toString()).strip()
                : value;
    }

    private final class ValueCheck extends AbstractBindHandler {
        @Override
        public <T> Bindable<T> onStart(ConfigurationPropertyName name, Bindable<T> target, BindContext context) {
            ConfigurationProperty property = find(name);
            if (property != null && normalized(property.getValue()) instanceof String text) {
                return blaming(name.toString(), () -> {
                    check(property.getValue(), text, target.getType().toClass());
                    return target;
                });
            }
            return target;
        }

        private static void check(Object value, String text, Class<?> type) {
            boolean isList = Collection.class.isAssignableFrom(type);
            if ((isList || type == String.class) && !(value instanceof CharSequence)) {
                // YAML has already turned 1.10 into 1.1, 007 into 7, and no into false.
                throw new IllegalArgumentException("it was read as a number or a boolean. In YAML, put it in quotes.");
            }
            if (text.isEmpty() && !isList) {
                throw new IllegalArgumentException("it is blank. Give it a value, or remove it.");
            }
            if (text.contains("${")) {
                throw new IllegalArgumentException("a placeholder in it has no value.");
            }
            if (text.startsWith("\"") || text.startsWith("'") || text.matches("(?s).*\\s#.*")) {
                throw new IllegalArgumentException("quotes or a comment became part of the value. Remove them.");
            }
            if (type == Duration.class) {
                Durations.nanos(text);
            }
        }
    }
}
