package dev.conclave.spring.settings;

import org.springframework.boot.context.properties.bind.BindableRuntimeHintsRegistrar;

/** Declares the reflection that binds the properties. They are no bean, so Boot does not find them. */
final class SettingsHints extends BindableRuntimeHintsRegistrar {
    SettingsHints() {
        super(ConclaveProperties.class);
    }
}
