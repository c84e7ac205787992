package dev.conclave.support;

import dev.conclave.FailureListener;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** A member's failure listeners as one. */
public final class FailureListeners implements FailureListener {
    private final List<FailureListener> all = new CopyOnWriteArrayList<>();

    public void add(FailureListener listener) {
        all.add(Objects.requireNonNull(listener, "listener"));
    }

    public void remove(FailureListener listener) {
        all.remove(listener);
    }

    @Override
    public void failed(String reason) {
        tell(listener -> listener.failed(reason));
    }

    @Override
    public void stuck(String reason) {
        tell(listener -> listener.stuck(reason));
    }

    @Override
    public void rejoined() {
        tell(FailureListener::rejoined);
    }

    private void tell(Consumer<FailureListener> call) {
        for (FailureListener listener : all) {
            try {
                call.accept(listener);
            } catch (Throwable e) {
                Log.warn("A failure listener failed", e);
            }
        }
    }
}
