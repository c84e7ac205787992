package dev.conclave.offheap.place.host.file;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/**
 * Maps files. Only the garbage collector unmaps, so a file's mapping is shared for as long as it lasts: opening and
 * closing in a loop then piles nothing up.
 */
public final class Mappings {
    /** A mapping keeps its inode allocated, so a key cannot come to mean another file while its buffer is alive. */
    private static final Map<List<Object>, WeakReference<MappedByteBuffer>> MAPPED = new HashMap<>();

    private Mappings() {}

    /** Maps the whole of a file of the given length. It never grows the file, and ignores and keeps interrupts. */
    public static synchronized MappedByteBuffer map(Path file, long bytes, MapMode mode) throws IOException {
        for (Iterator<WeakReference<MappedByteBuffer>> all = MAPPED.values().iterator(); all.hasNext(); ) {
            if (all.next().refersTo(null)) {
                all.remove();
            }
        }
        List<Object> key = keyOf(file, bytes, mode);
        WeakReference<MappedByteBuffer> known = MAPPED.get(key);
        MappedByteBuffer buffer = known == null ? null : known.get();
        if (buffer == null) {
            buffer = ChannelWork.uninterruptibly(new Mapping(file, bytes, mode));
            if (!keyOf(file, bytes, mode).equals(key)) {
                throw new IOException(file + " was replaced while it was being mapped");
            }
            MAPPED.put(key, new WeakReference<>(buffer));
        }
        return buffer;
    }

    private static List<Object> keyOf(Path file, long bytes, MapMode mode) throws IOException {
        return List.of(
                Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
                        .fileKey(),
                bytes,
                mode);
    }

    private record Mapping(Path file, long bytes, MapMode mode) implements ChannelWork<MappedByteBuffer> {
        @Override
        public MappedByteBuffer attempt() throws IOException {
            StandardOpenOption access = mode == MapMode.READ_ONLY ? StandardOpenOption.READ : StandardOpenOption.WRITE;
            try (FileChannel channel =
                    FileChannel.open(file, StandardOpenOption.READ, access, LinkOption.NOFOLLOW_LINKS)) {
                if (channel.size() != bytes) {
                    throw new IOException(file + " changed its size while it was being mapped");
                }
                return channel.map(mode, 0, bytes);
            }
        }
    }
}
