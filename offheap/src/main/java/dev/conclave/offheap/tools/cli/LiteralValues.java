package dev.conclave.offheap.tools.cli;

import java.util.Map;
import java.util.Stack;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/**
 * Lets a value begin with a dash where it cannot be meant as an option, as in {@code --lock=-name}. Picocli allows that
 * only everywhere or nowhere, and everywhere would make {@code --lock $UNSET --no-wait} take a lock of that name.
 */
final class LiteralValues implements IParameterPreprocessor, ITypeConverter<String> {
    /** Hides a value's dash from the parser. No argument can hold this character. */
    private static final String MARK = "\0";

    @Override
    @SuppressWarnings("JdkObsolete") // Picocli's choice.
    public boolean preprocess(Stack<String> arguments, CommandSpec command, ArgSpec option, Map<String, Object> info) {
        if (!arguments.isEmpty() && ("=".equals(info.get("separator")) || isWord(arguments.peek()))) {
            arguments.push(MARK + arguments.pop());
        }
        return false;
    }

    /** Release 0.1.0 has no {@code -c} or {@code -q}, and so takes {@code --lock -cache} for a name. */
    private static boolean isWord(String argument) {
        return argument.length() > 2 && argument.charAt(0) == '-' && "cCqQ".indexOf(argument.charAt(1)) >= 0;
    }

    @Override
    public String convert(String value) {
        return value.startsWith(MARK) ? value.substring(MARK.length()) : value;
    }
}
