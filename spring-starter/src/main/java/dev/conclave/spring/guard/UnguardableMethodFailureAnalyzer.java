package dev.conclave.spring.guard;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Reports an unguardable method in place of a stack trace. It goes ahead of the analyzers of its cause. */
@Order(Ordered.HIGHEST_PRECEDENCE)
final class UnguardableMethodFailureAnalyzer extends AbstractFailureAnalyzer<UnguardableMethodException> {
    @Override
    protected FailureAnalysis analyze(Throwable rootFailure, UnguardableMethodException cause) {
        return new FailureAnalysis(
                cause.getMessage(),
                "Correct the method or its annotation. If it may run on every copy at once, remove the annotation.",
                cause);
    }
}
