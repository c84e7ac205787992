package dev.conclave.offheap.place;

import java.nio.file.Path;

/**
 * How the status and messages name a domain.
 *
 * @param text as in {@code domain "orders" in "/run/locks"}
 * @param howToResize the sentence that tells how to change the domain's settings
 */
public record DomainLabel(String name, Path directory, String text, String howToResize) {
    @Override
    public String toString() {
        return text;
    }
}
