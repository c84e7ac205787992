package dev.conclave.offheap.tools.cli.run;

import dev.conclave.offheap.place.host.process.Proc;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A pipe that only this process writes, and that a child can read. Java passes a child only the three standard streams,
 * so the child opens the pipe through {@code /proc}.
 */
sealed interface ScriptPipe {
    /** The path by which a child opens it. */
    String path();

    OutputStream sink();

    /** Ends, once {@code reader} has, whatever process the pipe needed. */
    void endWith(Process reader);

    static ScriptPipe open() throws IOException {
        return Own.isOpenToChildren() ? Own.open() : Held.open();
    }

    /** A pipe whose reading end is this process's. It keeps {@code pipe}, lest that be collected. */
    record Own(String path, Pipe pipe) implements ScriptPipe {
        private static final Pattern PASSES_ON_ITS_CAPABILITIES =
                Pattern.compile("CapPrm:\\s+(0+\\b|(\\w+)\\b.*CapAmb:\\s+\\2\\b)", Pattern.DOTALL);

        /** The kernel hides the descriptors of a process that is not dumpable, or has capabilities that the child lacks. */
        static boolean isOpenToChildren() {
            return Files.isReadable(Path.of("/proc/self/environ"))
                    && (Proc.userId().orElse(-1) == 0
                            || PASSES_ON_ITS_CAPABILITIES
                                    .matcher(Proc.read("self/status"))
                                    .find());
        }

        static Own open() throws IOException {
            Set<String> older = new HashSet<>();
            for (String descriptor : Proc.numbered("self/fd")) {
                older.add(Proc.link("self/fd/" + descriptor));
            }
            Pipe pipe = Pipe.open();
            for (String descriptor : Proc.numbered("self/fd")) {
                String target = Proc.link("self/fd/" + descriptor);
                // The flags are octal, and end with the access mode.
                if (target.startsWith("pipe:")
                        && !older.contains(target)
                        && Proc.read("self/fdinfo/" + descriptor).matches("(?s).*flags:\\s+\\d*0\\b.*")) {
                    return new Own("/proc/" + ProcessHandle.current().pid() + "/fd/" + descriptor, pipe);
                }
            }
            throw new IOException("Cannot start the command: /proc/self/fd does not show this process's pipes.");
        }

        @Override
        public OutputStream sink() {
            return Channels.newOutputStream(pipe.sink());
        }

        @Override
        public void endWith(Process reader) {}
    }

    /** The standard input of a second shell, which has no privileges and never reads it. */
    record Held(Process holder) implements ScriptPipe {
        /** It blocks on its output, which nobody reads, until this process is gone. */
        private static final String HOLD = "trap '' HUP INT TERM USR1 USR2 ALRM; while printf %65536s ''; do :; done";

        static Held open() throws IOException {
            Held pipe = new Held(new ProcessBuilder(GuardedJob.SHELL, "-c", HOLD, "conclave-pipe")
                    .redirectError(Redirect.DISCARD)
                    .start());
            // Its first output shows that it runs, with the rights that it will keep.
            if (pipe.holder.getInputStream().read() < 0 || !Files.isReadable(Path.of(pipe.path()))) {
                pipe.holder.destroyForcibly();
                throw new IOException("Cannot start the command: /proc hides the descriptors of this process and of its"
                        + " children. Use a java binary that is neither setuid nor setgid.");
            }
            return pipe;
        }

        @Override
        public String path() {
            return "/proc/" + holder.pid() + "/fd/0";
        }

        @Override
        public OutputStream sink() {
            return holder.getOutputStream();
        }

        @Override
        public void endWith(Process reader) {
            var unused = reader.onExit().thenRun(holder::destroyForcibly);
        }
    }
}
