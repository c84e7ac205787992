package dev.conclave.spring;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses STARTER = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.conclave.spring");

    @Test
    void theStarterUsesOnlyConclavesPublicApi() {
        classes()
                .should()
                .onlyDependOnClassesThat(JavaClass.Predicates.resideOutsideOfPackage("dev.conclave..")
                        .or(JavaClass.Predicates.resideInAnyPackage(
                                "dev.conclave", "dev.conclave.metrics", "dev.conclave.spring")))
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
    void onlyWhatApplicationsNameIsPublic() {
        assertThat(STARTER.stream()
                        .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                        .map(JavaClass::getSimpleName))
                .containsExactlyInAnyOrder(
                        "ConclaveAutoConfiguration",
                        "Exclusive",
                        "OnTimeout",
                        "LockNotAcquiredException",
                        "LeaderOnly",
                        "LeadershipEvent",
                        "Gained",
                        "Lost",
                        "Fencing");
    }
}
