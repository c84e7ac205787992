package com.example.shop;

import dev.conclave.Backend;
import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import java.nio.file.Path;
import java.time.Duration;

/** Takes a lock and leads an election. Its arguments are a directory and a back end. */
public final class PlainShop {
    public static void main(String[] args) throws InterruptedException {
        try (Conclave conclave = Conclave.builder("test")
                .engine(System.getProperty("shop.engine", "host"))
                .directory(Path.of(args[0]))
                .backend(Backend.valueOf(args[1]))
                .open()) {
            System.out.println("backend " + conclave.member().backend());

            FencedLock lock = conclave.lock("till");
            lock.lock();
            try {
                System.out.println("token " + lock.fencingToken());
            } finally {
                lock.unlock();
            }

            try (Candidacy me = conclave.election("manager").join()) {
                if (me.awaitLeadership(Duration.ofMinutes(1))) {
                    System.out.println("term " + me.term());
                }
            }
        }
    }
}
