package dev.conclave.spring.lockname;

import dev.conclave.spring.Exclusive;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.converter.Converter;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.EvaluationException;
import org.springframework.expression.Expression;
import org.springframework.expression.ParseException;
import org.springframework.expression.ParserContext;
import org.springframework.expression.common.CompositeStringExpression;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.ConstructorReference;
import org.springframework.expression.spel.ast.FunctionReference;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.TypeReference;
import org.springframework.expression.spel.ast.VariableReference;
import org.springframework.expression.spel.standard.SpelExpression;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.expression.spel.support.DataBindingMethodResolver;
import org.springframework.expression.spel.support.DataBindingPropertyAccessor;
import org.springframework.expression.spel.support.SimpleEvaluationContext;

/** The name in an {@link Exclusive}. Only the annotation's text is ever parsed; arguments are variables. */
public final class LockNameTemplate {
    private static final Pattern REFERENCE_IN_TEXT = Pattern.compile("[#{](\\p{javaJavaIdentifierPart}+)");

    private final Map<String, Integer> positions = new HashMap<>();
    private final String template;
    private final Method method;
    private final List<Expression> parts;
    // Kept because they cache their look-ups.
    private final DataBindingPropertyAccessor properties = DataBindingPropertyAccessor.forReadOnlyAccess();
    private final DataBindingMethodResolver methods = DataBindingMethodResolver.forInstanceMethodInvocation();
    private final ConversionService conversions = checkedConversions();

    /** Parses a template over the parameters of {@code method}, or throws {@link IllegalArgumentException}. */
    public LockNameTemplate(String template, Method method) {
        if (template.isBlank()) {
            throw new IllegalArgumentException("the lock's name is blank.");
        }
        for (int i = 0; i < method.getParameterCount(); i++) {
            positions.put("p" + i, i);
            positions.put("a" + i, i);
        }
        String[] names = new DefaultParameterNameDiscoverer().getParameterNames(method);
        for (int i = 0; names != null && i < names.length; i++) {
            positions.put(names[i], i);
        }
        this.template = template;
        this.method = method;
        parts = parse(template);
        for (Expression part : parts) {
            if (part instanceof SpelExpression expression) {
                checkReferences(expression.getAST(), true);
            } else {
                checkText(part.getExpressionString());
            }
        }
    }

    /** Returns the name, if no argument has a part in it. */
    public Optional<String> fixedName() {
        return parts.stream().anyMatch(SpelExpression.class::isInstance) ? Optional.empty() : Optional.of(template);
    }

    @Override
    public String toString() {
        return template;
    }

    public String nameFor(@Nullable Object[] arguments) {
        EvaluationContext context = SimpleEvaluationContext.forPropertyAccessors(properties)
                .withMethodResolvers(methods)
                .withConversionService(conversions)
                .withAssignmentDisabled()
                .build();
        positions.forEach((variable, position) -> context.setVariable(variable, arguments[position]));
        StringBuilder name = new StringBuilder();
        for (Expression part : parts) {
            String source = "#{" + part.getExpressionString() + "}";
            try {
                name.append(LockNames.textOf(part.getValue(context), source));
            } catch (EvaluationException e) {
                throw new IllegalArgumentException(
                        source + " cannot name a lock: "
                                + NestedExceptionUtils.getMostSpecificCause(e).getMessage(),
                        e);
            }
        }
        return name.toString();
    }

    /** An expression such as {@code 'order-' + #order} makes text of its own, which needs the same check as a result. */
    private static ConversionService checkedConversions() {
        DefaultConversionService conversions = new DefaultConversionService();
        Converter<Object, String> checked = value -> LockNames.textOf(value, "An operand");
        conversions.addConverter(Object.class, String.class, checked);
        conversions.addConverter(Collection.class, String.class, checked);
        return conversions;
    }

    private static List<Expression> parse(String template) {
        try {
            Expression whole = new SpelExpressionParser().parseExpression(template, ParserContext.TEMPLATE_EXPRESSION);
            return whole instanceof CompositeStringExpression composite
                    ? List.of(composite.getExpressions())
                    : List.of(whole);
        } catch (ParseException e) {
            throw new IllegalArgumentException("the lock's name is malformed: " + e.getMessage(), e);
        }
    }

    /** Catches the syntax of {@code @Cacheable} and of routes, which would put all calls under one lock. */
    private void checkText(String text) {
        Matcher reference = REFERENCE_IN_TEXT.matcher(text);
        while (reference.find()) {
            if (positions.containsKey(reference.group(1))) {
                throw new IllegalArgumentException(
                        "'" + text + "' is plain text. To use the argument, write #{#" + reference.group(1) + "}.");
            }
        }
    }

    /** SpEL reads an unknown variable as null, and finds the other faults only when the method is called. */
    private void checkReferences(SpelNode node, boolean leftmost) {
        String text = node.toStringAST();
        boolean unknownVariable =
                node instanceof VariableReference && !text.equals("#this") && !positions.containsKey(text.substring(1));
        boolean onRoot = leftmost && (node instanceof PropertyOrFieldReference || node instanceof MethodReference);
        if (unknownVariable
                || onRoot
                || node instanceof BeanReference
                || node instanceof TypeReference
                || node instanceof ConstructorReference
                || node instanceof FunctionReference) {
            throw new IllegalArgumentException("'" + text + "' is not an argument. An expression can use only "
                    + new TreeSet<>(positions.keySet())
                            .stream().map(name -> "#" + name).toList()
                    + ", and names need the compiler's -parameters flag.");
        }
        if (node instanceof CompoundExpression && node.getChild(0) instanceof VariableReference start) {
            Integer position = positions.get(start.toStringAST().substring(1));
            if (position != null) {
                ArgumentTypes.checkPath(node, ResolvableType.forMethodParameter(method, position));
            }
        }
        for (int i = 0; i < node.getChildCount(); i++) {
            checkReferences(node.getChild(i), leftmost && (i == 0 || !(node instanceof CompoundExpression)));
        }
    }
}
