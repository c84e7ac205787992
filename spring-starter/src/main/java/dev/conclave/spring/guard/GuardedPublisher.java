package dev.conclave.spring.guard;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/** Makes each subscription a {@link DeferredCall}. It alone uses Reactor, and is loaded only for a method that does. */
final class GuardedPublisher {
    private GuardedPublisher() {}

    static Object of(Completion completion, Supplier<DeferredCall> calls) {
        Nesting assembledIn = Nesting.current();
        Flux<Object> guarded = Flux.deferContextual(context -> {
            DeferredCall call = calls.get();
            return Mono.<Publisher<?>>create(sink -> call.start(outer(assembledIn, context), new Starter(sink)))
                    .flatMapMany(work -> new Relay(call, untilLost(call, work)))
                    .doFinally(signal -> call.cancel());
        });
        // Unlike next(), this waits for the end, and so passes the value on only once the lock is free.
        return completion == Completion.MONO ? guarded.singleOrEmpty() : guarded;
    }

    /**
     * Cancels the work when the lock is lost, since it might go on for ever beside the next holder's. The caller then gets
     * the exception from closing the hold.
     */
    private static Publisher<?> untilLost(DeferredCall call, Publisher<?> work) {
        return call.loss()
                .<Publisher<?>>map(loss -> Flux.from(work).takeUntilOther(Mono.fromFuture(loss)))
                .orElse(work);
    }

    private static Nesting outer(Nesting assembledIn, ContextView context) {
        Nesting subscribedIn = context.<Nesting>getOrEmpty(Nesting.class).orElse(Nesting.NONE);
        return assembledIn.and(Nesting.current().calls()).and(subscribedIn.calls());
    }

    private record Starter(MonoSink<Publisher<?>> sink) implements DeferredCall.Listener {
        @Override
        public void returned(@Nullable Object result) {
            sink.success(result == null ? Mono.empty() : (Publisher<?>) result);
        }

        @Override
        public void skipped() {
            sink.success();
        }

        @Override
        public void failed(Throwable failure) {
            sink.error(failure);
        }
    }

    /** The border between the work and its one subscriber: requests go inside the call, and signals come out of it. */
    private static final class Relay extends Flux<Object> {
        private final DeferredCall call;
        private final Publisher<?> work;

        Relay(DeferredCall call, Publisher<?> work) {
            this.call = call;
            this.work = work;
        }

        @Override
        public void subscribe(CoreSubscriber<? super Object> subscriber) {
            call.inside(() -> work.subscribe(new Signals(call, subscriber)));
        }
    }

    private record Signals(DeferredCall call, CoreSubscriber<? super Object> subscriber)
            implements CoreSubscriber<Object> {
        @Override
        public Context currentContext() {
            return subscriber.currentContext().put(Nesting.class, call.nesting());
        }

        @Override
        public void onSubscribe(Subscription work) {
            call.outside(() -> subscriber.onSubscribe(new Requests(call, work)));
        }

        @Override
        public void onNext(Object value) {
            call.outside(() -> subscriber.onNext(value));
        }

        @Override
        public void onError(Throwable failure) {
            call.fail(failure, subscriber::onError);
        }

        @Override
        public void onComplete() {
            call.finish(null, subscriber::onError, subscriber::onComplete);
        }
    }

    private record Requests(DeferredCall call, Subscription work) implements Subscription {
        @Override
        public void request(long count) {
            call.inside(() -> work.request(count));
        }

        @Override
        public void cancel() {
            work.cancel();
        }
    }
}
