package dev.conclave.spring.autoconfigure;

import dev.conclave.spring.settings.Settings;
import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Reads {@code conclave.enabled}. Boot's own conditions would take "yes" or a typo for false, and drop every guard. */
final class EnabledCondition extends SpringBootCondition {
    @Override
    public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
        boolean enabled = new Settings(context.getEnvironment()).enabled();
        return new ConditionOutcome(enabled, "conclave.enabled is " + enabled);
    }

    static final class Not extends SpringBootCondition {
        @Override
        public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
            ConditionOutcome enabled = new EnabledCondition().getMatchOutcome(context, metadata);
            return new ConditionOutcome(!enabled.isMatch(), enabled.getConditionMessage());
        }
    }
}
