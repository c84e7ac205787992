package dev.conclave.spring;

import java.util.Locale;
import java.util.Map;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.type.AnnotationMetadata;

/** Keeps a test slice out of the application's real domain. A registrar runs before any bean can read the property. */
final class MemoryEngineOverride implements ImportBeanDefinitionRegistrar {
    private static final String PROPERTY = "conclave.engine";

    private final ConfigurableEnvironment environment;

    MemoryEngineOverride(Environment environment) {
        this.environment = (ConfigurableEnvironment) environment;
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
        // Leniently, since a real address may have placeholders that only production fills.
        String engine = environment.resolvePlaceholders("${" + PROPERTY + ":}");
        if (!engine.strip().toLowerCase(Locale.ROOT).startsWith("memory://")) {
            environment
                    .getPropertySources()
                    .addFirst(new MapPropertySource("AutoConfigureConclave", Map.of(PROPERTY, "memory")));
        }
    }
}
