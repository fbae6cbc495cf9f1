package io.primo.internal.value;

import io.primo.internal.core.format.ByteWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes CBOR, with the shortest integers and with definite lengths. */
public final class CborWriter {
    /** Arrays and maps are nested more than {@link Cbor#MAX_DEPTH} deep. */
    public static final class TooDeepException extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private final ByteWriter out = new ByteWriter(192);
    private int depth;

    CborWriter() {}

    /** A field's name as {@link #name} and {@link CborReader#takeName} want it. */
    public static byte[] encodeName(String name) {
        CborWriter writer = new CborWriter();
        writer.text(name);
        return writer.toBytes();
    }

    /** Writes one of the {@link StoredValues}. */
    public void value(@Nullable Object value) {
        if (value == null) {
            out.octet(Cbor.NULL);
        } else if (value instanceof Long number) {
            number(number);
        } else if (value instanceof String text) {
            text(text);
        } else {
            rarerValue(value);
        }
    }

    /** Begins a map. Each of its fields is a {@link #name} and a value, and {@link #end} follows them. */
    public void beginMap(int fields) {
        begin(Cbor.MAP, fields);
    }

    public void beginArray(int items) {
        begin(Cbor.ARRAY, items);
    }

    public void end() {
        depth--;
    }

    public void name(byte[] encoded) {
        out.raw(encoded);
    }

    /** @param item writes exactly one value */
    public <T extends @Nullable Object> void array(Collection<T> items, Consumer<T> item) {
        int left = items.size();
        beginArray(left);
        for (T each : items) {
            item.accept(each);
            left--;
        }
        if (left != 0) {
            throw new ConcurrentModificationException("A collection changed its size while it was stored.");
        }
        end();
    }

    void number(long value) {
        head(value < 0 ? Cbor.NEGATIVE : Cbor.UNSIGNED, value < 0 ? ~value : value);
    }

    byte[] toBytes() {
        return out.toBytes();
    }

    private void rarerValue(Object value) {
        if (value instanceof BigDecimal number) {
            decimal(number);
        } else if (value instanceof Boolean flag) {
            out.octet(flag ? Cbor.TRUE : Cbor.FALSE);
        } else if (value instanceof byte[] bytes) {
            string(Cbor.BYTES, bytes);
        } else if (value instanceof Double number) {
            fixed(Cbor.DOUBLE, Double.doubleToRawLongBits(number), Double.BYTES);
        } else if (value instanceof Float number) {
            fixed(Cbor.FLOAT, Float.floatToRawIntBits(number), Float.BYTES);
        } else if (value instanceof UUID id) {
            tagged(Cbor.UUID_TAG, StoredValues.bytesOf(id));
        } else if (value instanceof List<?> items) {
            array(items, this::value);
        } else if (value instanceof Map<?, ?> fields) {
            beginMap(fields.size());
            fields.forEach((name, field) -> {
                text((String) name);
                value(field);
            });
            end();
        } else {
            TimeType<?> type = TimeType.of(value);
            head(Cbor.TAG, type.tag());
            rarerValue(type.parts(value));
        }
    }

    private void text(String text) {
        if (StoredValues.isWellFormed(text)) {
            string(Cbor.TEXT, text.getBytes(StandardCharsets.UTF_8));
        } else {
            ByteBuffer bytes = ByteBuffer.allocate(2 * text.length());
            bytes.asCharBuffer().put(text);
            tagged(Cbor.ODD_TEXT_TAG, bytes.array());
        }
    }

    private void decimal(BigDecimal number) {
        head(Cbor.TAG, Cbor.DECIMAL_TAG);
        head(Cbor.ARRAY, 2);
        number(-number.scale());
        BigInteger digits = number.unscaledValue();
        if (digits.bitLength() < Long.SIZE) {
            number(digits.longValue());
        } else if (digits.signum() > 0) {
            tagged(Cbor.BIG_POSITIVE_TAG, digits.toByteArray());
        } else {
            tagged(Cbor.BIG_NEGATIVE_TAG, digits.not().toByteArray());
        }
    }

    private void begin(int type, int count) {
        if (++depth > Cbor.MAX_DEPTH) {
            throw new TooDeepException();
        }
        head(type, count);
    }

    private void tagged(int tag, byte[] bytes) {
        head(Cbor.TAG, tag);
        string(Cbor.BYTES, bytes);
    }

    private void string(int type, byte[] bytes) {
        head(type, bytes.length);
        out.raw(bytes);
    }

    private void head(int type, long argument) {
        if (argument < Cbor.ONE_BYTE) {
            out.octet(type | (int) argument);
        } else {
            int width = argument <= 0xFF ? 0 : argument <= 0xFFFF ? 1 : argument <= 0xFFFF_FFFFL ? 2 : 3;
            fixed(type | (Cbor.ONE_BYTE + width), argument, 1 << width);
        }
    }

    private void fixed(int first, long bits, int bytes) {
        out.octet(first);
        for (int i = bytes - 1; i >= 0; i--) {
            out.octet((int) (bits >> 8 * i));
        }
    }
}
