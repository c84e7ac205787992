package dev.conclave.zookeeper;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter().importPath(Path.of("target/classes"));

    @Test
    void packagesHaveNoCycles() {
        slices().matching("dev.conclave.(**)").should().beFreeOfCycles().check(SOURCE);
    }

    @Test
    void usesTheHostEngineOnlyThroughTheApi() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.conclave.offheap..")
                .check(SOURCE);
    }

    /** It would retry a request on a new session. */
    @Test
    void onlyTheClientAndTheEngineKnowCurator() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.(Client|ZooKeeperEngine)(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.curator..")
                .check(SOURCE);
    }
}
