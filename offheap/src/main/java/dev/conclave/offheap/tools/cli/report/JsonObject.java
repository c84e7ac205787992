package dev.conclave.offheap.tools.cli.report;

import dev.conclave.core.argument.Quoting;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Writes a JSON object on one line. */
final class JsonObject {
    private final StringJoiner fields = new StringJoiner(",", "{", "}");

    /** Numbers, booleans, objects, lists and null stand as themselves, and any other value as its text. */
    JsonObject put(String name, @Nullable Object value) {
        fields.add(encode(name) + ":" + encode(value));
        return this;
    }

    private static String encode(@Nullable Object value) {
        if (value == null || value instanceof Number || value instanceof Boolean || value instanceof JsonObject) {
            return String.valueOf(value);
        }
        if (value instanceof List<?> list) {
            StringJoiner elements = new StringJoiner(",", "[", "]");
            for (Object element : list) {
                elements.add(encode(element));
            }
            return elements.toString();
        }
        return '"' + Quoting.escape(value.toString()) + '"';
    }

    @Override
    public String toString() {
        return fields.toString();
    }
}
