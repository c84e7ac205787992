package dev.conclave.consumer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.consumer.Page.Block;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.List;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** Gives a test's parameter the text of a block of the manual. */
@Target(ElementType.PARAMETER)
@Retention(RetentionPolicy.RUNTIME)
@ExtendWith(Snippet.Resolver.class)
@interface Snippet {
    /** A file under docs. */
    String page();

    /** Text that only this block of the page has. */
    String with();

    final class Resolver implements ParameterResolver {
        static Block find(Snippet snippet) {
            try {
                List<Block> found = Page.named(snippet.page()).blocks().stream()
                        .filter(block -> block.text().contains(snippet.with()))
                        .toList();
                assertThat(found).as("The blocks that match %s", snippet).hasSize(1);
                return found.get(0);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public boolean supportsParameter(ParameterContext parameter, ExtensionContext test) {
            return parameter.isAnnotated(Snippet.class);
        }

        @Override
        public String resolveParameter(ParameterContext parameter, ExtensionContext test) {
            return find(parameter.getParameter().getAnnotation(Snippet.class)).text();
        }
    }
}
