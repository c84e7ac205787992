package dev.conclave.core;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.conclave.core.consensus.SharedCoin;
import dev.conclave.core.consensus.ValueSplitter;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.core.register.HeapRegisters;
import org.junit.jupiter.api.Test;

class CoreArchitectureTest {
    private static final JavaClasses CORE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.conclave.core");

    @Test
    void dependsOnlyOnTheJdkAndJSpecify() {
        classes()
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("dev.conclave.core..", "java..", "org.jspecify..")
                .check(CORE);
    }

    @Test
    void theApiNeedsOnlyTheJdkAndNoEngine() {
        classes()
                .that()
                .resideInAPackage("dev.conclave")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("dev.conclave", "dev.conclave.core.argument", "java..", "org.jspecify..")
                .check(new ClassFileImporter().importPath("target/classes"));
    }

    @Test
    void usesNoFilesClocksOrLogging() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..argument")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.io..", "java.nio..", "java.net..", "java.time..", "java.util.logging..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(System.class, Runtime.class)
                .check(CORE);
    }

    @Test
    void usesNoThreadsAndSharesStateOnlyThroughRegisters() {
        noClasses()
                .that()
                .doNotBelongToAnyOf(HeapRegisters.class)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.util.concurrent..", "java.lang.invoke..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Thread.class, ThreadLocal.class)
                .check(CORE);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("dev.conclave.core.(*)..").should().beFreeOfCycles().check(CORE);
    }

    @Test
    void theReadWriteAlgorithmsCannotReachCompareAndSwap() {
        noClasses()
                .that(resideInAnyPackage("..election..", "..lock..")
                        .or(assignableTo(ValueSplitter.class))
                        .or(assignableTo(SharedCoin.class)))
                .should()
                .dependOnClassesThat()
                .areAssignableTo(CasRegisters.class)
                .check(CORE);
    }
}
