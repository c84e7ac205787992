package dev.conclave.offheap.place.host.file;

import dev.conclave.offheap.place.host.process.Proc;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A short path to a directory, {@code /proc/self/fd/N}, which is valid until it is closed.
 *
 * <p>Java hides descriptor numbers, and another thread's descriptor of the directory could be closed and reused at any
 * moment. So this one is given a random position, and recognised by it.
 */
public record DirectoryAlias(Path path, FileChannel descriptor) implements Closeable {
    /** Opens an alias. It ignores and keeps interrupts. */
    public static DirectoryAlias of(Path directory) throws IOException {
        long mark = ThreadLocalRandom.current().nextInt(1 << 20, Integer.MAX_VALUE);
        FileChannel descriptor = ChannelWork.uninterruptibly(new Opening(directory, mark));
        for (String number : Proc.numbered("self/fd")) {
            if (Proc.link("self/fd/" + number).equals(directory.toString())
                    && Proc.read("self/fdinfo/" + number).startsWith("pos:\t" + mark + "\n")) {
                return new DirectoryAlias(Path.of("/proc/self/fd", number), descriptor);
            }
        }
        descriptor.close();
        throw new IOException("The directory's path is too long for a socket, and /proc offers no shorter way to it");
    }

    private record Opening(Path directory, long position) implements ChannelWork<FileChannel> {
        @Override
        public FileChannel attempt() throws IOException {
            FileChannel descriptor = FileChannel.open(directory);
            try {
                return descriptor.position(position);
            } catch (IOException e) {
                descriptor.close();
                throw e;
            }
        }
    }

    @Override
    public void close() throws IOException {
        descriptor.close();
    }
}
