package dev.conclave;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.offheap.engine.DomainMember;
import dev.conclave.offheap.engine.MemoryEngine;
import dev.conclave.offheap.place.Place;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter().importPath(Path.of("target/classes"));
    private static final String ROOT = "dev.conclave.offheap.";

    /** From the top down. */
    private static final List<String> LAYERS =
            List.of("tools", "engine", "primitives", "names", "members", "place", "format", "runtime");

    private static String[] packages(List<String> folders) {
        return folders.stream().map(folder -> ROOT + folder + "..").toArray(String[]::new);
    }

    @Test
    void everyClassIsInALayerOrInTheApi() {
        classes()
                .that()
                .doNotHaveSimpleName("package-info")
                .should()
                .resideInAnyPackage(packages(LAYERS))
                .orShould()
                .resideInAnyPackage(ROOT + "choice", "dev.conclave.metrics", "dev.conclave.memory")
                .check(SOURCE);
    }

    @Test
    void noLayerUsesOneAboveIt() {
        for (int layer = 1; layer < LAYERS.size(); layer++) {
            noClasses()
                    .that()
                    .resideInAPackage(ROOT + LAYERS.get(layer) + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(LAYERS.subList(0, layer)))
                    .check(SOURCE);
        }
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("dev.(**)").should().beFreeOfCycles().check(SOURCE);
    }

    /** A {@code Path} is only a name, and an {@code IOException} is how a place says that it failed. */
    @Test
    void onlyTheHostPlaceKnowsOfFilesSocketsAndProcesses() {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages(List.of("place.host", "tools", "choice")))
                .should()
                .dependOnClassesThat(resideInAnyPackage(
                                "java.io..", "java.net..", "java.nio.file..", "java.nio.channels..")
                        .and(not(belongToAnyOf(Path.class, IOException.class, Closeable.class, Serializable.class))))
                .check(SOURCE);
    }

    @Test
    void allBetweenTheEngineAndThePlaceRunsInEitherPlace() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(List.of("primitives", "names", "members")))
                .or()
                .resideInAPackage(ROOT + "place")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages(List.of("place.host", "place.memory")))
                .check(SOURCE);
        noClasses()
                .that()
                .resideInAPackage(ROOT + "place.memory")
                .or()
                .belongToAnyOf(MemoryEngine.class, DomainMember.class)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(ROOT + "place.host..")
                .check(SOURCE);
    }

    @Test
    void onlyTheEngineTakesAPlaceApart() {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages(List.of("tools", "engine", "place")))
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Place.class)
                .check(SOURCE);
    }

    @Test
    void metricsServeEveryEngine() {
        noClasses()
                .that()
                .resideInAPackage("dev.conclave.metrics")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(ROOT + ".")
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
        confine("net.openhft..", ROOT + "place.host.register");
        confine("io.micrometer..", "dev.conclave.metrics");
        confine("picocli..", "dev.conclave.offheap.tools.cli..");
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
                .resideInAnyPackage(ROOT + "primitives.lock", ROOT + "primitives.election")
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
