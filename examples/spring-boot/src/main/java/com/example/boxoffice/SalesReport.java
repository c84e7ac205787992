package com.example.boxoffice;

import dev.conclave.spring.Fencing;
import dev.conclave.spring.LeaderOnly;
import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Every copy schedules the report, and only the leader writes it. */
@Component
class SalesReport {
    private static final Logger log = LoggerFactory.getLogger(SalesReport.class);

    private final Records records;

    SalesReport(Records records) {
        this.records = records;
    }

    @LeaderOnly
    @Scheduled(fixedDelayString = "${box-office.report-every}")
    void write() throws IOException {
        String report = records.count("seat-") + " seats sold, as of term " + Fencing.term();
        records.write("report", report);
        log.info("Reported {}", report);
    }
}
