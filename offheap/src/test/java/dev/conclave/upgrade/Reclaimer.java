package dev.conclave.upgrade;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.conclave.Conclave;
import dev.conclave.DomainFullException;
import dev.conclave.testing.Sandbox;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.concurrent.locks.Lock;

/** Locks ever new names, and so reclaims every entry that it may. It answers each line with a round of the table. */
@SuppressWarnings("LockNotBeforeTry")
final class Reclaimer {
    private final Conclave conclave;
    private long names;

    private Reclaimer(Conclave conclave) {
        this.conclave = conclave;
    }

    public static void main(String[] args) throws IOException {
        Reclaimer reclaimer = new Reclaimer(
                Conclave.builder(Sandbox.DOMAIN).directory(Path.of(args[0])).open());
        System.out.println(Conclave.class.getProtectionDomain().getCodeSource().getLocation());
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        while (input.readLine() != null) {
            System.out.println(reclaimer.goRound());
        }
    }

    /** Returns how many names it has locked. It also reads the status, which must bear what it finds. */
    private int goRound() {
        int locked = 0;
        for (int i = 2 * conclave.status().settings().names(); i > 0; i--) {
            Lock lock = conclave.lock("name-" + names++);
            try {
                lock.lock();
                lock.unlock();
                locked++;
            } catch (DomainFullException momentarily) {
                // The others have every entry.
            }
        }
        return locked;
    }
}
