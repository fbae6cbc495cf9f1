package io.primo.internal.starter.mapping;

import io.primo.internal.value.Cbor;
import io.primo.internal.value.CborReader;
import io.primo.internal.value.CborWriter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.data.geo.Shape;

/** A map, stored as an array of pairs, since its keys may be of any type. */
record MapCodec(Codec key, Codec value, Supplier<Map<Object, Object>> factory) implements Codec {

    @Override
    public void write(CborWriter out, Object map) {
        out.array(((Map<?, ?>) map).entrySet(), entry -> {
            out.beginArray(2);
            key.writeNullable(out, entry.getKey());
            value.writeNullable(out, entry.getValue());
            out.end();
        });
    }

    @Override
    public Object read(CborReader in) {

        Map<Object, Object> entries = factory.get();
        for (int left = FieldFault.enterArray(in, "map"); left > 0; left--) {
            FieldFault.enterPair(in, "entry of a map");
            entries.put(key.readNullable(in), value.readNullable(in));
        }
        return entries;
    }

    @Override
    public void describe(String path, Shape shape) {
        shape.kinds.put(path, "map");
        key.describe(path + "[key]", shape);
        value.describe(path + "[]", shape);
    }

    @Override
    public Object absent() {
        return factory.get();
    }

    @Override
    public Object keepUnknown(Object old, Object fresh) {
        if (value.isScalar() || !(old instanceof List<?> before) || !(fresh instanceof List<?> after)) {
            return fresh;
        }
        Map<ByteBuffer, @Nullable Object> oldValues = new HashMap<>();
        for (Object pair : before) {
            oldValues.put(keyOf(pair), ((List<?>) pair).get(1));
        }
        List<Object> merged = new ArrayList<>();
        for (Object pair : after) {
            Object was = oldValues.get(keyOf(pair));
            Object is = ((List<?>) pair).get(1);
            merged.add(
                    was == null || is == null
                            ? pair
                            : Arrays.asList(((List<?>) pair).get(0), value.keepUnknown(was, is)));
        }
        return merged;
    }

    private static ByteBuffer keyOf(Object pair) {
        return ByteBuffer.wrap(Cbor.encode(((List<?>) pair).subList(0, 1), CborWriter::value));
    }
}
