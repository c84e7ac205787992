package dev.conclave.spring.guard;

import org.springframework.core.ResolvableType;

/** What marks the end of a guarded method's work. */
enum Completion {
    RETURN,
    STAGE,
    MONO,
    FLUX;

    /** The guard returns an object of its own, so a subtype will not do. Names keep Reactor optional. */
    static Completion of(ResolvableType result) {
        return switch (result.toClass().getName()) {
            case "java.util.concurrent.CompletionStage", "java.util.concurrent.CompletableFuture" -> STAGE;
            case "reactor.core.publisher.Mono" -> MONO;
            case "reactor.core.publisher.Flux" -> FLUX;
            default -> RETURN;
        };
    }
}
