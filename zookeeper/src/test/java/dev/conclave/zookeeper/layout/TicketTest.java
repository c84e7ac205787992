package dev.conclave.zookeeper.layout;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class TicketTest {
    @Test
    void theClocksGiveTheOrderOnceTheCounterHasStoppedOrWrapped() {
        List<String> inOrder = List.of(
                Ticket.stem("x", 9, "z.1") + "0000000007",
                Ticket.stem("x", 1, "y.1") + "2147483646",
                Ticket.stem("r", 2, "x.1") + "2147483647",
                Ticket.stem("x", 3, "b.1") + "-2147483648",
                Ticket.stem("x", 4, "a.1") + "2147483647");
        List<String> children = new ArrayList<>(inOrder);
        children.add("0");
        Collections.reverse(children);
        assertThat(Ticket.queue(children)).extracting(Ticket::node).isEqualTo(inOrder);
    }
}
