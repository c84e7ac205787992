package com.example.boxoffice;

import dev.conclave.LockLostException;
import dev.conclave.spring.Exclusive;
import dev.conclave.spring.Fencing;
import dev.conclave.spring.LockNotAcquiredException;
import java.io.IOException;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** Sells each seat once, whichever copy is asked. Sales of different seats do not wait for each other. */
@RestController
class Seats {
    record Ticket(int seat, String guest, String token) {}

    private final Records records;

    Seats(Records records) {
        this.records = records;
    }

    @PostMapping("/seats/{seat}")
    @Exclusive(value = "seat-#{#seat}", waitFor = "30s")
    Ticket sell(@PathVariable int seat, @RequestParam String guest) throws IOException {
        if (records.read("seat-" + seat).isPresent()) {
            throw new ResponseStatusException(HttpStatus.CONFLICT, "Seat " + seat + " is sold.");
        }
        // This throws if the lock is lost. A real store would also check the token, against a freeze right here.
        long token = Fencing.token();
        records.write("seat-" + seat, guest);
        return new Ticket(seat, guest, Long.toString(token));
    }

    @ExceptionHandler
    ProblemDetail busy(LockNotAcquiredException e) {
        return ProblemDetail.forStatusAndDetail(HttpStatus.SERVICE_UNAVAILABLE, e.lockName() + " is busy. Try again.");
    }

    @ExceptionHandler
    ProblemDetail lost(LockLostException e) {
        return ProblemDetail.forStatusAndDetail(HttpStatus.SERVICE_UNAVAILABLE, "The sale may not have gone through.");
    }
}
