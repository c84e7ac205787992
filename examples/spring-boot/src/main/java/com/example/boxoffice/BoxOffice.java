package com.example.boxoffice;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.scheduling.annotation.EnableScheduling;

/** Starts one copy of the box office. */
@SpringBootApplication
@EnableScheduling
public class BoxOffice {
    /** Takes Spring Boot's arguments, such as {@code --server.port=8081}. */
    public static void main(String[] arguments) {
        SpringApplication.run(BoxOffice.class, arguments);
    }
}
