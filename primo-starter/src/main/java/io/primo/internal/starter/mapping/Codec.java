package io.primo.internal.starter.mapping;

import io.primo.internal.value.CborReader;
import io.primo.internal.value.CborWriter;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Writes and reads the values of one Java type. */
interface Codec {

    void write(CborWriter out, Object value);

    /** Reads the next value, which is not a stored null. */
    @Nullable
    Object read(CborReader in);

    /** Notes what kind of value is stored at this path and below it. A path keeps its kind for good. */
    void describe(String path, Shape shape);

    /** What a constructor gets for a field that a row does not have. */
    default @Nullable Object absent() {
        return null;
    }

    /** Whether the stored value is a single one, which can be compared and be part of a key. */
    default boolean isScalar() {
        return false;
    }

    /** The stored value of a scalar. */
    default @Nullable Object toStored(Object value) {
        throw new IllegalStateException("A " + value.getClass().getName() + " is not stored as a single value.");
    }

    /** Adds to the stored value {@code fresh} the fields of {@code old} that this codec does not know. */
    default Object keepUnknown(Object old, Object fresh) {
        return fresh;
    }

    default void writeNullable(CborWriter out, @Nullable Object value) {
        if (value == null) {
            out.value(null);
        } else {
            write(out, value);
        }
    }

    default @Nullable Object readNullable(CborReader in) {
        return in.takeNull() ? null : read(in);
    }

    /** The kinds of stored value by path, as they are being collected. */
    final class Shape {
        final Map<String, String> kinds = new TreeMap<>();

        /** The paths of the fields that ask for an index. */
        final Set<String> indexed = new TreeSet<>();

        /** How many of the open types have an id. The annotations within a nested one are about its own table. */
        int entities;

        /** The types that are being described, so that one which contains itself is described once. */
        final Set<Codec> open = new HashSet<>();
    }
}
