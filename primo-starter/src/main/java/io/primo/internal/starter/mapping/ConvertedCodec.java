package io.primo.internal.starter.mapping;

import io.primo.internal.value.CborReader;
import io.primo.internal.value.CborWriter;
import io.primo.internal.value.StoredValues;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.ConversionException;
import org.springframework.data.geo.Shape;

/**
 * A type that is stored as another: an {@code Optional} as its content, or what a converter of the application's returns.
 *
 * @param empty what a stored null is read as
 */
record ConvertedCodec(
        Codec target,
        Function<Object, @Nullable Object> store,
        Function<Object, @Nullable Object> load,
        @Nullable Object empty)
        implements Codec {

    @Override
    public void write(CborWriter out, Object value) {
        target.writeNullable(out, convert(store, value));
    }

    @Override
    public @Nullable Object read(CborReader in) {
        Object value = target.read(in);
        return value == null ? empty : convert(load, value);
    }

    @Override
    public @Nullable Object readNullable(CborReader in) {
        return in.takeNull() ? empty : read(in);
    }

    @Override
    public void describe(String path, Shape shape) {
        target.describe(path, shape);
    }

    @Override
    public @Nullable Object absent() {
        return empty;
    }

    @Override
    public boolean isScalar() {
        return target.isScalar();
    }

    @Override
    public @Nullable Object toStored(Object value) {
        Object converted = convert(store, value);
        return converted == null ? null : target.toStored(converted);
    }

    @Override
    public Object keepUnknown(Object old, Object fresh) {
        return target.keepUnknown(old, fresh);
    }

    private static @Nullable Object convert(Function<Object, @Nullable Object> converter, Object value) {
        try {
            return converter.apply(value);
        } catch (ConversionException e) {
            throw new FieldFault("could not be converted: " + StoredValues.show(e.getMostSpecificCause()), e);
        }
    }
}
