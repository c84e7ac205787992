package com.example.boxoffice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.spring.AutoConfigureConclave;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.autoconfigure.web.servlet.WebMvcTest;
import org.springframework.context.annotation.Import;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

/** A slice whose controller asks for its fencing token. */
@Import(Records.class)
@TestPropertySource(properties = "spring.main.banner-mode=off")
@WebMvcTest(Seats.class)
@AutoConfigureConclave
class SeatsTest {
    @TempDir
    static Path data;

    @Autowired
    MockMvcTester requests;

    @DynamicPropertySource
    static void records(DynamicPropertyRegistry properties) {
        properties.add("box-office.data", () -> data.toString());
    }

    @Test
    void aSeatIsSoldOnceWithAToken() {
        assertThat(requests.post().uri("/seats/7?guest=a")).bodyText().containsPattern("\"token\":\"\\d+\"");
        assertThat(requests.post().uri("/seats/7?guest=b")).hasStatus(409);
    }
}
