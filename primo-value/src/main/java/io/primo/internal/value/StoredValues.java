package io.primo.internal.value;

import io.primo.internal.core.format.FormatException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What CBOR is read and written as, the <em>stored values</em>: null, {@code Boolean}, {@code Long}, {@code BigDecimal}, {@code Float},
 * {@code Double}, {@code String}, {@code byte[]}, {@code UUID}, the {@link TimeType}s, and lists and maps by name of these.
 */
public final class StoredValues {
    private StoredValues() {}

    public static byte[] encode(Map<?, ?> record) {
        return Cbor.encode(record, CborWriter::value);
    }

    public static Map<?, ?> decode(byte[] record) {
        if (Cbor.open(record).value() instanceof Map<?, ?> fields) {
            return fields;
        }
        throw new FormatException("A row is no CBOR map.");
    }

    /** The value that these names lead to, or null if there is none. */
    public static @Nullable Object at(Map<?, ?> record, List<String> path) {
        Object value = record;
        for (String name : path) {
            value = value instanceof Map<?, ?> fields ? fields.get(name) : null;
        }
        return value;
    }

    /** A value for a message: short, and on one line. */
    public static String show(@Nullable Object value) {
        if (value instanceof List<?> values) {
            return values.stream().map(StoredValues::show).collect(Collectors.joining(", ", "(", ")"));
        }
        String text = value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : String.valueOf(value);
        return (text.length() > 80 ? text.substring(0, 80) + "…" : text).replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?");
    }

    static byte[] bytesOf(UUID id) {
        return ByteBuffer.allocate(16)
                .putLong(id.getMostSignificantBits())
                .putLong(id.getLeastSignificantBits())
                .array();
    }

    static boolean isWellFormed(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i))) {
                return text.codePoints().noneMatch(each -> Character.getType(each) == Character.SURROGATE);
            }
        }
        return true;
    }
}
