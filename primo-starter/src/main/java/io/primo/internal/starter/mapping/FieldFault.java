package io.primo.internal.starter.mapping;

import io.primo.internal.value.CborReader;
import io.primo.internal.value.StoredValues;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/** A value or a type that cannot be mapped. It gathers the path of its field on the way out to the entity. */
final class FieldFault extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int SHOWN_LENGTH = 200;

    private String path = "";

    /** @param problem completes a sentence whose subject is the field */
    FieldFault(String problem) {
        super(problem);
    }

    FieldFault(String problem, Throwable cause) {
        super(problem, cause);
    }

    static FieldFault mismatch(@Nullable Object stored, String expected) {
        String found = stored instanceof Map ? "an object" : "'" + StoredValues.show(stored) + "'";
        return new FieldFault("is stored as " + found + ", which is no " + expected
                + ". Give the field a type that can hold it, or a new stored name with @Alias.");
    }

    /** Returns the number of fields. */
    static int enterMap(CborReader in, String expected) {
        return entered(in.enterMap(), in, expected);
    }

    /** Returns the number of items. */
    static int enterArray(CborReader in, String expected) {
        return entered(in.enterArray(), in, expected);
    }

    static void enterPair(CborReader in, String expected) {
        int items = enterArray(in, expected);
        if (items != 2) {
            throw mismatch(items + " items", expected);
        }
    }

    private static int entered(int count, CborReader in, String expected) {
        if (count < 0) {
            throw mismatch(in.value(), expected);
        }
        return count;
    }

    FieldFault in(String field) {
        if (path.length() < SHOWN_LENGTH) {
            path = "." + field + path;
        }
        return this;
    }

    MappingException of(Class<?> entity) {
        return new MappingException(entity.getSimpleName() + path + " " + getMessage(), getCause());
    }
}
