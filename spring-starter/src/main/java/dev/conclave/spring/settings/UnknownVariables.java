package dev.conclave.spring.settings;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** Finds the {@code CONCLAVE_*} variables that nothing reads. They may be another program's, so they stop nothing. */
public final class UnknownVariables {
    private static final String PREFIX = "CONCLAVE_";

    /** What the command line's {@code run} sets for its command. */
    private static final List<String> SET_BY_RUN = List.of("TOKEN", "TERM", "PERMIT", "PREVIOUS_HOLDER_DIED", "WARD");

    private UnknownVariables() {}

    public static List<String> in(ConfigurableEnvironment environment) {
        Set<String> known = Stream.concat(SET_BY_RUN.stream(), variablesOf(ConclaveProperties.class))
                .map(name -> PREFIX + name)
                .collect(Collectors.toSet());
        return environment.getPropertySources().stream()
                .filter(SystemEnvironmentPropertySource.class::isInstance)
                .flatMap(source -> Stream.of(((SystemEnvironmentPropertySource) source).getPropertyNames()))
                .filter(name -> upper(name).startsWith(PREFIX))
                .filter(name -> !known.contains(upper(name).replaceFirst("_\\d+_?$", "")))
                .filter(name -> !isInAPlaceholder(name, environment))
                .sorted()
                .toList();
    }

    /** Boot reads both {@code CHAINLENGTH} and {@code CHAIN_LENGTH}. */
    private static Stream<String> variablesOf(Class<?> properties) {
        return Stream.of(properties.getRecordComponents()).flatMap(property -> {
            Stream<String> names = Stream.of(
                            property.getName(), property.getName().replaceAll("(?=\\p{Upper})", "_"))
                    .map(UnknownVariables::upper);
            return property.getType().isRecord()
                    ? names.flatMap(group -> variablesOf(property.getType()).map(name -> group + "_" + name))
                    : names;
        });
    }

    private static boolean isInAPlaceholder(String variable, ConfigurableEnvironment environment) {
        return environment.getPropertySources().stream()
                .filter(MapPropertySource.class::isInstance)
                .flatMap(source -> ((MapPropertySource) source).getSource().values().stream())
                .map(String::valueOf)
                .anyMatch(value -> value.contains("${" + variable + "}") || value.contains("${" + variable + ":"));
    }

    private static String upper(String name) {
        return name.toUpperCase(Locale.ROOT);
    }
}
