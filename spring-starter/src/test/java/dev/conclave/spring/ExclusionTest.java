package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;

/** The released name of the auto-configuration switches the whole starter off. */
class ExclusionTest extends StarterFixture {
    private static final String RELEASED_NAME = "dev.conclave.spring.ConclaveAutoConfiguration";

    @EnableAutoConfiguration
    static class Everything {}

    @EnableAutoConfiguration(exclude = ConclaveAutoConfiguration.class)
    static class ExcludedByClass {}

    @Test
    void theClassOrItsNameExcludesEveryBean() {
        ApplicationContextRunner runner = new ApplicationContextRunner().withPropertyValues(domainProperties());
        runner.withUserConfiguration(ExcludedByClass.class)
                .run(context -> assertThat(startersBeans(context)).isEmpty());
        runner.withUserConfiguration(Everything.class)
                .withPropertyValues("spring.autoconfigure.exclude=" + RELEASED_NAME)
                .run(context -> assertThat(startersBeans(context)).isEmpty());
        assertThat(directory).isEmptyDirectory();

        runner.withUserConfiguration(Everything.class).run(context -> {
            assertThat(context).hasSingleBean(Conclave.class);
            assertThat(startersBeans(context)).contains(RELEASED_NAME);
        });
    }

    private static List<String> startersBeans(ApplicationContext context) {
        return Stream.of(context.getBeanDefinitionNames())
                .filter(name -> name.contains("conclave"))
                .toList();
    }
}
