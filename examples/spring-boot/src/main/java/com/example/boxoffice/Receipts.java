package com.example.boxoffice;

import java.io.IOException;
import org.springframework.integration.support.locks.LockRegistry;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** Numbers receipts without gaps or repeats. It knows only Spring Integration's {@link LockRegistry}. */
@RestController
class Receipts {
    private final LockRegistry locks;
    private final Records records;

    Receipts(LockRegistry locks, Records records) {
        this.locks = locks;
        this.records = records;
    }

    @PostMapping("/receipts")
    long next() throws IOException, InterruptedException {
        return locks.executeLocked("receipts", () -> {
            long number = records.read("last-receipt").map(Long::parseLong).orElse(0L) + 1;
            records.write("last-receipt", Long.toString(number));
            return number;
        });
    }
}
