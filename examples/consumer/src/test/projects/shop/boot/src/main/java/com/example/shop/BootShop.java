package com.example.shop;

import dev.conclave.spring.Exclusive;
import dev.conclave.spring.Fencing;
import dev.conclave.spring.LeaderOnly;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.stereotype.Component;

/** Takes a lock and leads an election through the starter's annotations. */
@SpringBootApplication
public class BootShop {
    public static void main(String[] args) throws InterruptedException {
        try (ConfigurableApplicationContext context = SpringApplication.run(BootShop.class, args)) {
            Counter counter = context.getBean(Counter.class);
            counter.sell();
            CountDownLatch led = new CountDownLatch(1);
            do {
                counter.manage(led);
            } while (!led.await(10, TimeUnit.MILLISECONDS));
        }
    }

    @Component
    public static class Counter {
        @Exclusive("till")
        public void sell() {
            System.out.println("token " + Fencing.token());
        }

        @LeaderOnly("manager")
        public void manage(CountDownLatch led) {
            System.out.println("term " + Fencing.term());
            led.countDown();
        }
    }
}
