package io.primo.internal.value;

import io.primo.internal.core.format.FormatException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads a row's CBOR, item by item. What is damaged, or was never part of the format, is a {@link FormatException}. */
public final class CborReader {
    private static final int TYPE_BITS = 0xE0;
    private static final int CHUNKED_TEXT = 0x7F;
    private static final int END_OF_CHUNKS = 0xFF;

    private final byte[] data;
    private int at;

    CborReader(byte[] data, int at) {
        this.data = data;
        this.at = at;
    }

    /** Passes over a null, if one comes next. */
    public boolean takeNull() {
        return take(Cbor.NULL);
    }

    /** Passes over this name, from {@link CborWriter#encodeName}, if it comes next. */
    public boolean takeName(byte[] encoded) {
        int end = at + encoded.length;
        boolean comes = end <= data.length && Arrays.equals(data, at, end, encoded, 0, encoded.length);
        if (comes) {
            at = end;
        }
        return comes;
    }

    /** Enters a map and returns its number of fields, each a {@link #name} and a value; or -1, if no map comes next. */
    public int enterMap() {
        return (peek() & TYPE_BITS) == Cbor.MAP ? count() : -1;
    }

    /** Enters an array and returns its number of items; or -1, if no array comes next. */
    public int enterArray() {
        return (peek() & TYPE_BITS) == Cbor.ARRAY ? count() : -1;
    }

    public String name() {
        if (value() instanceof String name) {
            return name;
        }
        throw damaged();
    }

    /** Reads one of the {@link StoredValues}. */
    public @Nullable Object value() {
        return value(0);
    }

    /** Passes over a value, which may be one that this release or this JVM could not read. */
    public void skip() {
        for (long left = 1; left > 0; left--) {
            int type = peek() & TYPE_BITS;
            if (type == Cbor.TAG) {
                argument();
                left++;
            } else if (type == Cbor.ARRAY || type == Cbor.MAP) {
                left += (type == Cbor.MAP ? 2L : 1L) * count();
            } else {
                value();
            }
        }
    }

    private @Nullable Object value(int depth) {
        int first = peek();
        return switch (first & TYPE_BITS) {
            case Cbor.UNSIGNED, Cbor.NEGATIVE -> Long.valueOf(number());
            case Cbor.TEXT -> first == CHUNKED_TEXT ? chunkedText() : text();
            default -> rarerValue(first, depth);
        };
    }

    private @Nullable Object rarerValue(int first, int depth) {
        if (depth > Cbor.MAX_DEPTH) {
            throw damaged();
        }
        return switch (first & TYPE_BITS) {
            case Cbor.BYTES -> bytes();
            case Cbor.ARRAY -> array(depth + 1);
            case Cbor.MAP -> map(depth + 1);
            case Cbor.TAG -> tagged(argument(), depth);
            default -> simple(first);
        };
    }

    private @Nullable Object simple(int first) {
        at++;
        return switch (first) {
            case Cbor.NULL -> null;
            case Cbor.TRUE -> Boolean.TRUE;
            case Cbor.FALSE -> Boolean.FALSE;
            case Cbor.FLOAT -> Float.valueOf(Float.intBitsToFloat((int) fixed(Float.BYTES)));
            case Cbor.DOUBLE -> Double.valueOf(Double.longBitsToDouble(fixed(Double.BYTES)));
            default -> throw damaged();
        };
    }

    private Object tagged(long tag, int depth) {
        if (tag == Cbor.DECIMAL_TAG) {
            return decimal();
        } else if (tag == Cbor.ODD_TEXT_TAG) {
            return ByteBuffer.wrap(bytes()).asCharBuffer().toString();
        } else if (tag == Cbor.UUID_TAG) {
            require(take(Cbor.BYTES | 2 * Long.BYTES));
            return new UUID(fixed(Long.BYTES), fixed(Long.BYTES));
        }
        require(tag <= Integer.MAX_VALUE);
        TimeType<?> type = TimeType.tagged((int) tag);
        List<?> parts = array(depth + 1);
        try {
            return type.from(parts);
        } catch (RuntimeException e) {
            throw new FormatException(
                    "A row holds a " + type.type().getSimpleName() + " that cannot be read: " + e.getMessage());
        }
    }

    private BigDecimal decimal() {
        require(enterArray() == 2);
        long exponent = number();
        require(exponent == (int) exponent);
        int scale = -(int) exponent;
        if (take(Cbor.TAG | Cbor.BIG_POSITIVE_TAG)) {
            return new BigDecimal(new BigInteger(1, bytes()), scale);
        } else if (take(Cbor.TAG | Cbor.BIG_NEGATIVE_TAG)) {
            return new BigDecimal(new BigInteger(1, bytes()).not(), scale);
        }
        return BigDecimal.valueOf(number(), scale);
    }

    private List<@Nullable Object> array(int depth) {
        List<@Nullable Object> items = new ArrayList<>();
        for (int left = count(Cbor.ARRAY); left > 0; left--) {
            items.add(value(depth));
        }
        return items;
    }

    private Map<String, @Nullable Object> map(int depth) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (int left = count(); left > 0; left--) {
            if (!(value(depth) instanceof String name)) {
                throw damaged();
            }
            fields.put(name, value(depth));
        }
        return fields;
    }

    private long number() {
        int type = peek() & TYPE_BITS;
        require(type <= Cbor.NEGATIVE);
        return type == Cbor.UNSIGNED ? argument() : ~argument();
    }

    private String text() {
        int length = count(Cbor.TEXT);
        at += length;
        return new String(data, at - length, length, StandardCharsets.UTF_8);
    }

    /** The format allows this for long text, although {@link CborWriter} does not need it. */
    private String chunkedText() {
        StringBuilder text = new StringBuilder();
        at++;
        while (!take(END_OF_CHUNKS)) {
            text.append(text());
        }
        return text.toString();
    }

    private byte[] bytes() {
        int length = count(Cbor.BYTES);
        at += length;
        return Arrays.copyOfRange(data, at - length, at);
    }

    private int count(int type) {
        require((peek() & TYPE_BITS) == type);
        return count();
    }

    /** A number of bytes or items, each of which takes a byte at least. */
    private int count() {
        long count = argument();
        require(count <= data.length - at);
        return (int) count;
    }

    private long argument() {
        int small = peek() & ~TYPE_BITS;
        at++;
        if (small < Cbor.ONE_BYTE) {
            return small;
        }
        require(small < Cbor.ONE_BYTE + 4);
        long argument = fixed(1 << (small - Cbor.ONE_BYTE));
        require(argument >= 0);
        return argument;
    }

    private long fixed(int bytes) {
        require(bytes <= data.length - at);
        long bits = 0;
        for (int i = 0; i < bytes; i++) {
            bits = bits << 8 | (data[at++] & 0xFF);
        }
        return bits;
    }

    private boolean take(int octet) {
        boolean comes = peek() == octet;
        if (comes) {
            at++;
        }
        return comes;
    }

    private int peek() {
        require(at < data.length);
        return data[at] & 0xFF;
    }

    private void require(boolean sound) {
        if (!sound) {
            throw damaged();
        }
    }

    private FormatException damaged() {
        return new FormatException("A row of " + data.length + " bytes is damaged near byte " + at + ".");
    }
}
