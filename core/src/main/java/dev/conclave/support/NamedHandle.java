package dev.conclave.support;

import org.jspecify.annotations.Nullable;

/** What all handles share. Two are equal if they are of one member, one kind and one name. */
public abstract class NamedHandle {
    private final Object member;
    private final Object key;
    private final String text;

    /**
     * Creates a handle.
     *
     * @param member any object of which the member has exactly one
     * @param key the kind and the name as a value, whose text names the object in a message
     */
    protected NamedHandle(Object member, Object key, String name) {
        this.member = member;
        this.key = key;
        this.text = name;
    }

    public final String name() {
        return text;
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof NamedHandle handle && member.equals(handle.member) && key.equals(handle.key);
    }

    @Override
    public final int hashCode() {
        return text.hashCode();
    }

    @Override
    public String toString() {
        return key.toString();
    }
}
