package io.primo.internal.starter.mapping;

import io.primo.internal.value.CborReader;
import io.primo.internal.value.CborWriter;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.data.geo.Shape;

/** A field of type {@code Object}, stored as a pair: the name of the value's type, and the value. */
final class AnyCodec implements Codec {
    private final Map<Class<?>, String> names = new HashMap<>();
    private final Map<String, Codec> codecs = new HashMap<>();

    AnyCodec() {
        for (Class<?> type : ScalarCodec.builtInTypes()) {
            names.put(type, type.getTypeName());
            codecs.put(type.getTypeName(), ScalarCodec.of(type));
        }
        codecs.put("list", new ListCodec(this, value -> (List<?>) value, items -> items));
        codecs.put("set", new ListCodec(this, value -> (Set<?>) value, LinkedHashSet::new));
        codecs.put("map", new MapCodec(this, this, LinkedHashMap::new));
    }

    @Override
    public void write(CborWriter out, Object value) {
        String name = nameOf(value);
        out.beginArray(2);
        out.value(name);
        codec(name).write(out, value);
        out.end();
    }

    @Override
    public @Nullable Object read(CborReader in) {
        FieldFault.enterPair(in, "value with its type");
        return codec(in.value()).read(in);
    }

    @Override
    public void describe(String path, Shape shape) {
        shape.kinds.put(path, "any");
    }

    private Codec codec(@Nullable Object name) {
        Codec codec = codecs.get(name);
        if (codec == null) {
            throw FieldFault.mismatch(name, "known type");
        }
        return codec;
    }

    private String nameOf(Object value) {
        if (value instanceof List) {
            return "list";
        } else if (value instanceof Set) {
            return "set";
        } else if (value instanceof Map) {
            return "map";
        }
        String name = names.get(value instanceof ZoneId ? ZoneId.class : value.getClass());
        if (name == null) {
            throw new FieldFault("holds a " + value.getClass().getName() + "; an Object may hold only simple values of"
                    + " the JDK, lists, sets and maps. Declare the field with its real type.");
        }
        return name;
    }
}
