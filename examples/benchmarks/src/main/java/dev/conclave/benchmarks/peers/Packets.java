package dev.conclave.benchmarks.peers;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a ZooKeeper server has received from its clients and sent to them. */
public record Packets(long received, long sent) {
    private static final Pattern COUNTS = Pattern.compile("Received: (\\d+)\\s+Sent: (\\d+)");

    public static Packets soFar(Venue venue) throws IOException {
        try (Socket socket = new Socket(InetAddress.getAllByName(Venue.LOOPBACK)[0], venue.port())) {
            socket.getOutputStream().write("srvr".getBytes(StandardCharsets.US_ASCII));
            String answer = new String(socket.getInputStream().readAllBytes(), StandardCharsets.US_ASCII);
            Matcher counts = COUNTS.matcher(answer);
            if (!counts.find()) {
                throw new IOException("The server's answer has no counts: " + answer);
            }
            return new Packets(Long.parseLong(counts.group(1)), Long.parseLong(counts.group(2)));
        }
    }

    public Packets since(Packets earlier) {
        return new Packets(received - earlier.received, sent - earlier.sent);
    }

    /** Each request has one reply, so the rest are watches that fired. */
    public long notifications() {
        return sent - received;
    }
}
