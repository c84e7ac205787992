package dev.conclave.zookeeper.primitives;

import dev.conclave.ConclaveException;
import dev.conclave.support.NamedHandle;
import dev.conclave.zookeeper.layout.Name;
import dev.conclave.zookeeper.layout.StoredObject;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A handle on an object that is created once and then only read, until it is retired. The handle sticks to the first
 * object that it meets, so that it never gives two answers.
 */
abstract class OneShot extends NamedHandle {
    /** What the object holds, and whether this call put it there. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Content(byte[] payload, boolean created) {}

    final Name name;
    private final Lifecycle lifecycle;
    private @Nullable String boundId;

    OneShot(Name name, Lifecycle lifecycle) {
        super(lifecycle, name, name.text());
        this.name = name;
        this.lifecycle = lifecycle;
    }

    /** Creates the object unless it exists. Of all who try, ZooKeeper lets one succeed. */
    final Content offer(byte[] payload) {
        Store store = new Store(lifecycle, name);
        while (true) {
            Store.Creation creation = isBound() ? null : store.create(payload, null);
            if (creation != null) {
                requireSame(creation.id());
                return new Content(payload, true);
            }
            Optional<byte[]> found = read(store);
            if (found.isPresent()) {
                return new Content(found.get(), false);
            }
        }
    }

    final Optional<byte[]> read() {
        return read(new Store(lifecycle, name));
    }

    private Optional<byte[]> read(Store store) {
        boolean wasBound = isBound();
        StoredObject found = store.read();
        if (found != null) {
            requireSame(found.id());
        } else if (wasBound) {
            throw retired();
        }
        return Optional.ofNullable(found).map(StoredObject::payload);
    }

    public final boolean retire() {
        Store store = new Store(lifecycle, name);
        while (true) {
            StoredObject found = store.read();
            if (found == null || !bind(found.id())) {
                return false;
            }
            if (store.delete(found)) {
                return true;
            }
        }
    }

    private synchronized boolean isBound() {
        return boundId != null;
    }

    private synchronized boolean bind(String id) {
        if (boundId == null) {
            boundId = id;
        }
        return boundId.equals(id);
    }

    private void requireSame(String id) {
        if (!bind(id)) {
            throw retired();
        }
    }

    private ConclaveException retired() {
        return new ConclaveException("This handle's " + name + " was retired. A new handle starts a new one.");
    }
}
