package dev.conclave.zookeeper.faults;

import dev.conclave.zookeeper.connection.Background;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.zookeeper.ZooDefs;

/** Forwards a loopback port to another, and plays the network's part in a fault. */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer here wraps a whole array.
public final class Proxy implements AutoCloseable {
    private static final int MULTI = 14;
    private static final int CONNECT_TRIES = 20;

    /** An atomic write as a client sent it. */
    public record Write(int firstOperation, String bytes) {
        /** Tells whether it is about a name. Heartbeats and joining are not. */
        private boolean touches(String folders) {
            return Pattern.compile("/(" + folders + ")/").matcher(bytes).find();
        }

        public boolean createsIn(String folders) {
            return firstOperation == ZooDefs.OpCode.setData && touches(folders);
        }

        public boolean deletesIn(String folders) {
            return firstOperation == ZooDefs.OpCode.delete && touches(folders);
        }
    }

    private record Trap(Predicate<Write> match, CompletableFuture<Write> sprung) {}

    private record Doomed(int xid, Write write, Trap trap) {}

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final int target;
    private final boolean forClients;
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final AtomicReference<Trap> trap = new AtomicReference<>();
    private boolean cut;

    private Proxy(int target, boolean forClients) throws IOException {
        this.target = target;
        this.forClients = forClients;
        Background.start("proxy", this::accept);
    }

    public static Proxy toClientPort(int port) throws IOException {
        return new Proxy(port, true);
    }

    static Proxy toQuorumPort(int port) throws IOException {
        return new Proxy(port, false);
    }

    public int port() {
        return listener.getLocalPort();
    }

    public String address() {
        return "127.0.0.1:" + port();
    }

    /** Lets nothing through, not even the closing of a connection, as when packets are dropped. */
    public synchronized void cut() {
        cut = true;
    }

    /** What was sent meanwhile arrives late, as TCP would have it. */
    public synchronized void heal() {
        cut = false;
        notifyAll();
    }

    /** Breaks the open connections. New ones work. */
    public void reset() {
        sockets.forEach(this::close);
    }

    boolean isInUse() {
        return !sockets.isEmpty();
    }

    /** Lets the next such write reach the server, and breaks the connection in place of its reply. */
    public CompletableFuture<Write> loseReplyTo(Predicate<Write> match) {
        Trap armed = new Trap(match, new CompletableFuture<>());
        trap.set(armed);
        return armed.sprung();
    }

    void disarm() {
        trap.set(null);
    }

    private void accept() {
        try {
            while (true) {
                Socket near = listener.accept();
                sockets.add(near);
                Background.start("proxy", () -> serve(near));
            }
        } catch (IOException closed) {
            reset();
        }
    }

    private void serve(Socket near) {
        try {
            awaitPassage();
            Socket far = connect();
            sockets.add(far);
            near.setTcpNoDelay(true);
            far.setTcpNoDelay(true);
            AtomicReference<Doomed> doomed = new AtomicReference<>();
            Background.start("proxy", () -> pump(far, near, packet -> !isDoomed(packet, doomed.get())));
            pump(near, far, packet -> {
                inspect(packet, doomed);
                return true;
            });
        } catch (IOException | InterruptedException e) {
            close(near);
        }
    }

    /** A follower may come a moment before its leader listens, and would try again if it were refused directly. */
    private Socket connect() throws IOException, InterruptedException {
        for (int tries = 1; ; tries++) {
            try {
                return new Socket(InetAddress.getLoopbackAddress(), target);
            } catch (IOException refused) {
                if (forClients || tries == CONNECT_TRIES) {
                    throw refused;
                }
                Thread.sleep(25);
            }
        }
    }

    private void pump(Socket from, Socket to, Predicate<ByteBuffer> passes) {
        try {
            try {
                DataInputStream in = new DataInputStream(new BufferedInputStream(from.getInputStream()));
                for (ByteBuffer packet = read(in); !forClients || passes.test(packet); packet = read(in)) {
                    awaitPassage();
                    to.getOutputStream().write(packet.array(), 0, packet.limit());
                }
            } catch (IOException ended) {
                awaitPassage();
            }
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        } finally {
            close(from);
            close(to);
        }
    }

    /** A client's packet is its length, the request's number, its type, and the rest. A reply begins alike. */
    private ByteBuffer read(DataInputStream in) throws IOException {
        if (forClients) {
            int length = in.readInt();
            ByteBuffer packet = ByteBuffer.allocate(Integer.BYTES + length).putInt(length);
            in.readFully(packet.array(), Integer.BYTES, length);
            return packet;
        }
        byte[] bytes = new byte[4096];
        int count = in.read(bytes);
        if (count < 0) {
            throw new EOFException();
        }
        return ByteBuffer.wrap(bytes, 0, count);
    }

    private void inspect(ByteBuffer request, AtomicReference<Doomed> doomed) {
        Trap armed = trap.get();
        if (armed != null && doomed.get() == null && request.getInt(8) == MULTI) {
            Write write = new Write(request.getInt(12), new String(request.array(), StandardCharsets.ISO_8859_1));
            if (armed.match().test(write)) {
                doomed.set(new Doomed(request.getInt(4), write, armed));
            }
        }
    }

    private boolean isDoomed(ByteBuffer reply, Doomed doomed) {
        return doomed != null
                && reply.getInt(4) == doomed.xid()
                && trap.compareAndSet(doomed.trap(), null)
                && doomed.trap().sprung().complete(doomed.write());
    }

    private synchronized void awaitPassage() throws InterruptedException {
        while (cut) {
            wait();
        }
    }

    private void close(Socket socket) {
        sockets.remove(socket);
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        reset();
        heal();
    }
}
