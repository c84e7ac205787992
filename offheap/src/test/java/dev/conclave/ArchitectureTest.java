package dev.conclave;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.conclave.core.register.CasRegisters;
import java.nio.file.Path;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter().importPath(Path.of("target/classes"));

    /** The API's static factories are the one way in, and the one dependency that points inwards. */
    @Test
    void packagesHaveNoCycles() {
        slices().matching("dev.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(belongToAnyOf(Conclave.class, Choice.class), alwaysTrue())
                .check(SOURCE);
    }

    @Test
    void usesOnlyItsDeclaredLibraries() {
        classes()
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "dev.conclave..",
                        "java..",
                        "org.jspecify..",
                        "org.slf4j..",
                        "net.openhft.chronicle..",
                        "io.micrometer..",
                        "picocli",
                        "sun.misc")
                .check(SOURCE);
    }

    @Test
    void eachOptionalLibraryStaysInOnePackage() {
        confine("net.openhft..", "dev.conclave.register");
        confine("io.micrometer..", "dev.conclave.metrics");
        confine("picocli..", "dev.conclave.cli..");
    }

    private static void confine(String library, String user) {
        noClasses()
                .that()
                .resideOutsideOfPackage(user)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(SOURCE);
    }

    @Test
    void locksAndElectionsUseNoCompareAndSwapOnRegisters() {
        noClasses()
                .that()
                .resideInAnyPackage("dev.conclave.lock", "dev.conclave.leadership")
                .should()
                .callMethodWhere(describe(
                        "compare-and-swap",
                        call -> call.getTargetOwner().isAssignableTo(CasRegisters.class)
                                && call.getName().equals("compareAndSet")))
                .check(SOURCE);
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(SOURCE)
                .filteredOn(type -> type.getPackageName().startsWith("dev."))
                .allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
    }
}
