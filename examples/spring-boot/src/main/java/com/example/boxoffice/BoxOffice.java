package com.example.boxoffice;

import java.io.IOException;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.scheduling.annotation.EnableScheduling;

/** Starts one copy of the box office. */
@SpringBootApplication
@EnableScheduling
public class BoxOffice {
    /** Takes Spring Boot's arguments, such as {@code --server.port=8081}, or {@code zookeeper [PORT]} to be a server. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        if (arguments.length > 0 && arguments[0].equals("zookeeper")) {
            System.exit(LocalZooKeeper.serve(arguments.length > 1 ? arguments[1] : "2181"));
        }
        SpringApplication.run(BoxOffice.class, arguments);
    }
}
