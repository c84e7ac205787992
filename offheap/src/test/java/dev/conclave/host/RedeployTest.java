package dev.conclave.host;

import static dev.conclave.testing.Sandbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.testing.Child;
import org.junit.jupiter.api.Test;

/** An application in a class loader that is discarded, in a JVM whose flags allow Chronicle. */
class RedeployTest extends Host {
    @Test
    void autoTakesTheJdkAndLeavesNothingOfALibraryThatIsDeployedWithTheApplication() {
        Child server = deploy("own", "AUTO");

        assertThat(server.readLine()).isEqualTo("JDK");
        eventually().until(() -> server.ask("").equals("true"));
    }

    @Test
    void autoTakesChronicleFromTheClassPathAndLeavesNothingOfTheApplicationThatStartedIt() {
        Child server = deploy("shared", "AUTO");

        assertThat(server.readLine()).isEqualTo("CHRONICLE");
        eventually().until(() -> server.ask("").equals("true"));
    }

    @Test
    void chronicleCanStillBeNamed() {
        assertThat(deploy("own", "CHRONICLE").readLine()).isEqualTo("CHRONICLE");
    }

    private Child deploy(String library, String backend) {
        return sandbox.fork(Child.CHRONICLE_FLAGS, Redeployer.class, library, backend);
    }
}
