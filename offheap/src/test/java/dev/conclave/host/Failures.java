package dev.conclave.host;

import static dev.conclave.testing.Sandbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.FailureListener;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Notes what a member's failure listener hears. */
final class Failures implements FailureListener {
    private final List<String> heard = new CopyOnWriteArrayList<>();

    static Failures of(Conclave member) {
        Failures failures = new Failures();
        member.addFailureListener(failures);
        return failures;
    }

    @Override
    public void failed(String reason) {
        heard.add("failed");
    }

    @Override
    public void stuck(String reason) {
        heard.add("stuck: " + reason);
    }

    @Override
    public void rejoined() {
        heard.add("rejoined");
    }

    List<String> heard() {
        return List.copyOf(heard);
    }

    void awaitFailure() {
        eventually().until(() -> heard.contains("failed"));
    }

    /** Returns the reason. */
    String awaitStuck() {
        return eventually().until(this::last, last -> last.startsWith("stuck"));
    }

    void awaitRejoins(int count) {
        eventually()
                .untilAsserted(() -> assertThat(heard)
                        .filteredOn("rejoined"::equals)
                        .as("%s", heard)
                        .hasSize(count));
    }

    private String last() {
        return heard.isEmpty() ? "" : heard.get(heard.size() - 1);
    }
}
