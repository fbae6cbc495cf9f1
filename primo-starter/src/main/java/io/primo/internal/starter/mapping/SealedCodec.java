package io.primo.internal.starter.mapping;

import io.primo.data.Alias;
import io.primo.internal.value.CborReader;
import io.primo.internal.value.CborWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.data.geo.Shape;

/** A sealed type, stored as the object of its subtype, with that type's name as the first field. */
final class SealedCodec implements Codec {
    private static final String TYPE = "$type";
    private static final byte[] ENCODED_TYPE = CborWriter.encodeName(TYPE);

    private final Map<Class<?>, String> names = new HashMap<>();
    private final Map<String, ObjectCodec> subtypes = new TreeMap<>();

    void add(ObjectCodec subtype) {
        Alias alias = subtype.type().getAnnotation(Alias.class);
        String name = alias == null ? subtype.type().getSimpleName() : alias.value();
        ObjectCodec other = subtypes.put(name, subtype);
        if (other != null && other.type() != subtype.type()) {
            throw new FieldFault("has two subtypes named " + name + ". Give one of them an @Alias.");
        }
        names.put(subtype.type(), name);
    }

    @Override
    public void write(CborWriter out, Object value) {
        String name = names.get(value.getClass());
        if (name == null) {
            throw ObjectCodec.subclass(value);
        }
        ObjectCodec subtype = subtype(name);
        out.beginMap(subtype.properties().size() + 1);
        out.name(ENCODED_TYPE);
        out.value(name);
        subtype.writeFields(out, value);
        out.end();
    }

    @Override
    public Object read(CborReader in) {
        int fields = FieldFault.enterMap(in, "object");
        if (fields == 0 || !in.takeName(ENCODED_TYPE)) {
            throw FieldFault.mismatch(Map.of(), "subtype of a sealed type");
        }
        return subtype(in.name()).readFields(in, fields - 1);
    }

    @Override
    public void describe(String path, Shape shape) {
        shape.kinds.put(path, "sealed");
        subtypes.forEach((name, subtype) -> subtype.describe(path + "<" + name + ">", shape));
    }

    @Override
    public Object keepUnknown(Object old, Object fresh) {
        if (old instanceof Map<?, ?> before
                && fresh instanceof Map<?, ?> after
                && after.get(TYPE) instanceof String name
                && name.equals(before.get(TYPE))) {
            return subtype(name).keepUnknown(old, fresh);
        }
        return fresh;
    }

    private ObjectCodec subtype(String name) {
        ObjectCodec subtype = subtypes.get(name);
        if (subtype == null) {
            throw FieldFault.mismatch(name, "subtype that this version knows");
        }
        return subtype;
    }
}
