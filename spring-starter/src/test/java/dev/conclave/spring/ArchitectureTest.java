package dev.conclave.spring;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import dev.conclave.core.argument.Durations;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses STARTER = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.conclave.spring");

    @Test
    void theStarterUsesOnlyConclavesPublicApiAndItsParserOfDurations() {
        classes()
                .should()
                .onlyDependOnClassesThat(JavaClass.Predicates.resideOutsideOfPackage("dev.conclave..")
                        .or(JavaClass.Predicates.resideInAnyPackage(
                                "dev.conclave",
                                "dev.conclave.metrics",
                                "dev.conclave.zookeeper",
                                "dev.conclave.spring.."))
                        .or(JavaClass.Predicates.equivalentTo(Durations.class)))
                .check(STARTER);
    }

    @Test
    void thePackagesFormNoCycle() {
        slices().matching("dev.conclave.(**)").should().beFreeOfCycles().check(STARTER);
    }

    @Test
    void eachOptionalLibraryStaysInOnePackage() {
        confine("io.micrometer.core..", "dev.conclave.spring.metrics");
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.conclave.spring.shedlock")
                .and()
                .doNotBelongToAnyOf(LockProviderFactory.class)
                .should()
                .dependOnClassesThat()
                .resideInAPackage("net.javacrumbs..")
                .check(STARTER);
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.GuardedPublisher(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("reactor..", "org.reactivestreams..")
                .check(STARTER);
        confine("dev.conclave.zookeeper", "dev.conclave.spring.zookeeper");
        confine("org.apache..", "dev.conclave.spring.zookeeper");
        confine("org.springframework.integration..", "dev.conclave.spring.integration");
        confine("org.springframework.boot.actuate..", "dev.conclave.spring.actuator");
        confine("org.springframework.boot.health..", "dev.conclave.spring.actuator");
    }

    @Test
    void onlyTheAssemblyKnowsTheAdapters() {
        for (String adapter : List.of("actuator", "integration", "metrics", "shedlock")) {
            String name = "dev.conclave.spring." + adapter;
            confine(name, name, "dev.conclave.spring.autoconfigure");
        }
    }

    private static void confine(String used, String... users) {
        noClasses()
                .that()
                .resideOutsideOfPackages(users)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(used)
                .check(STARTER);
    }

    @Test
    void noTwoFilesDependOnEachOther() {
        SliceAssignment byFile = new SliceAssignment() {
            @Override
            public SliceIdentifier getIdentifierOf(JavaClass type) {
                return SliceIdentifier.of(type.getName().replaceAll("\\$.*", ""));
            }

            @Override
            public String getDescription() {
                return "source files";
            }
        };
        slices().assignedFrom(byFile).should().beFreeOfCycles().check(STARTER);
    }

    @Test
    void theApiIsOnlyWhatApplicationsName() {
        assertThat(STARTER.stream()
                        .filter(type -> type.getPackageName().equals("dev.conclave.spring"))
                        .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                        .map(JavaClass::getSimpleName))
                .containsExactlyInAnyOrder(
                        "AutoConfigureConclave",
                        "ConclaveAutoConfiguration",
                        "Exclusive",
                        "OnTimeout",
                        "LockNotAcquiredException",
                        "LeaderOnly",
                        "LeadershipEvent",
                        "Gained",
                        "Lost",
                        "LockProviderFactory",
                        "Fencing",
                        "FencingStub",
                        "Call",
                        "Action");
    }
}
