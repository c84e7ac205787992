package com.example.boxoffice;

import java.io.File;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.zookeeper.server.ZooKeeperServer;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingSystem;

/** One ZooKeeper server on loopback, to try the profile {@code cluster} with. Production needs an ensemble. */
final class LocalZooKeeper {
    private static final String LOOPBACK = "127.0.0.1";
    private static final int TICK_MILLIS = 2000;
    private static final int MAX_CLIENTS = 60;

    private LocalZooKeeper() {}

    /** Serves until the process is ended, or returns the status with which to exit. */
    static int serve(String port) throws IOException, InterruptedException {
        if (!port.matches("\\d{1,5}") || Integer.parseInt(port) > 65_535) {
            System.err.println("Usage: java -jar box-office.jar zookeeper [PORT], with a port from 0 to 65535");
            return 2;
        }
        LoggingSystem.get(LocalZooKeeper.class.getClassLoader()).setLogLevel(null, LogLevel.ERROR);
        InetAddress loopback = InetAddress.getAllByName(LOOPBACK)[0];
        ServerCnxnFactory connections;
        try {
            connections = ServerCnxnFactory.createFactory(
                    new InetSocketAddress(loopback, Integer.parseInt(port)), MAX_CLIENTS);
        } catch (BindException e) {
            System.err.println("Cannot listen on " + LOOPBACK + ":" + port + ": " + e.getMessage());
            return 1;
        }
        // By port, so that two servers never write one log.
        File data =
                new File(System.getProperty("java.io.tmpdir"), "box-office/zookeeper-" + connections.getLocalPort());
        connections.startup(new ZooKeeperServer(data, data, TICK_MILLIS));
        System.out.println(
                "ZooKeeper listens on " + LOOPBACK + ":" + connections.getLocalPort() + ", with its data in " + data);
        connections.join();
        return 1;
    }
}
