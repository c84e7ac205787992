package com.example.shop;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.memory.Crash;

/** Takes over the lock of a member that has crashed, as the shop's own tests would. */
public final class MemoryShop {
    public static void main(String[] args) {
        try (Conclave first = Conclave.builder("test").engine("memory").open();
                Conclave second = Conclave.builder("test").engine("memory").open()) {
            first.lock("till").lock();
            Crash.of(first);
            FencedLock lock = second.lock("till");
            System.out.println("locked " + lock.tryLock() + ", after a death " + lock.previousHolderDied());
            lock.unlock();
        }
    }
}
