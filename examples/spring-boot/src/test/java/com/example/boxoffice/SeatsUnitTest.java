package com.example.boxoffice;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.boxoffice.Seats.Ticket;
import dev.conclave.spring.FencingStub;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The controller with no context and no lock. */
class SeatsUnitTest {
    @Test
    void aTicketCarriesTheToken(@TempDir Path data) throws Exception {
        Records records = new Records(data.toString());

        Ticket ticket = FencingStub.holding(42).call(() -> new Seats(records).sell(7, "guest"));

        assertThat(ticket).isEqualTo(new Ticket(7, "guest", "42"));
    }
}
