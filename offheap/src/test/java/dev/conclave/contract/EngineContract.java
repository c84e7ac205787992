package dev.conclave.contract;

import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * The API's behaviour, stated once. An engine joins with one subclass, which hands in its {@link Fixture}. A primitive
 * joins with one nested class.
 */
@SuppressWarnings("ClassCanBeStatic") // JUnit runs only inner classes as nested tests.
public abstract class EngineContract {
    @RegisterExtension
    final Fixture fixture;

    protected EngineContract(Fixture fixture) {
        this.fixture = fixture;
    }

    @Nested
    class Locks extends LockContract {
        Locks() {
            super(fixture);
        }
    }

    @Nested
    class Holds extends HoldContract {
        Holds() {
            super(fixture);
        }
    }

    @Nested
    class ReadWriteLocks extends ReadWriteLockContract {
        ReadWriteLocks() {
            super(fixture);
        }
    }

    @Nested
    class Semaphores extends SemaphoreContract {
        Semaphores() {
            super(fixture);
        }
    }

    @Nested
    class Onces extends OnceContract {
        Onces() {
            super(fixture);
        }
    }

    @Nested
    class Elections extends ElectionContract {
        Elections() {
            super(fixture);
        }
    }

    @Nested
    class Leases extends LeaseContract {
        Leases() {
            super(fixture);
        }
    }

    @Nested
    class Agreements extends AgreementContract {
        Agreements() {
            super(fixture);
        }
    }

    @Nested
    class Names extends NamesContract {
        Names() {
            super(fixture);
        }
    }

    @Nested
    class Handles extends HandleContract {
        Handles() {
            super(fixture);
        }
    }

    @Nested
    class Deaths extends DeathContract {
        Deaths() {
            super(fixture);
        }
    }

    @Nested
    class Closing extends CloseContract {
        Closing() {
            super(fixture);
        }
    }

    @Nested
    class Status extends StatusContract {
        Status() {
            super(fixture);
        }
    }

    @Nested
    class Settings extends SettingsContract {
        Settings() {
            super(fixture);
        }
    }
}
