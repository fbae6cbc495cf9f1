package io.primo.internal.starter.mapping;

import io.primo.data.Indexed;
import io.primo.internal.value.CborReader;
import io.primo.internal.value.CborWriter;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Id;
import org.springframework.data.geo.Shape;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** A record or class, stored as a CBOR map from the names of its fields. */
final class ObjectCodec implements Codec {
    private static final Object ABSENT = new Object();

    private final Class<?> type;
    private final Creator creator;
    private final List<Field> allFields;
    private final Map<String, Integer> positions = new HashMap<>();
    private Property[] properties = {};

    /** For each parameter of the creator, the position of its property; -1 for a transient field. */
    private int[] parameters = {};

    /** For each parameter, what stands for null: the zero of a primitive. */
    private @Nullable Object[] zeros = {};

    /** The positions of the properties that the creator does not take. */
    private int[] assigned = {};

    ObjectCodec(Class<?> type, List<Field> allFields) {
        this.type = type;
        this.creator = Creator.of(type);
        this.allFields = allFields;
    }

    static FieldFault subclass(Object value) {
        return new FieldFault("is a " + value.getClass().getName() + ", a subclass of the declared type, and would not"
                + " come back as one. Use the declared type itself, or a sealed type for a field.");
    }

    static @Nullable Object zeroOf(Class<?> type) {
        return type.isPrimitive() ? Array.get(Array.newInstance(type, 1), 0) : null;
    }

    /** A second step, because the properties of a type may lead back to it. */
    void complete(List<Property> stored) {
        properties = stored.toArray(Property[]::new);
        for (int i = 0; i < properties.length; i++) {
            if (positions.put(properties[i].storedName(), i) != null) {
                throw new FieldFault("has two fields that are stored as '" + properties[i].storedName()
                        + "'. Give one of them another @Alias.");
            }
        }
        List<String> names = stored.stream().map(Property::name).toList();
        List<String> taken = creator.parameterNames();
        parameters = taken.stream().mapToInt(names::indexOf).toArray();
        zeros = new Object[parameters.length];
        for (int i = 0; i < parameters.length; i++) {
            Field field = field(taken.get(i));
            if (!ClassUtils.isAssignable(creator.parameterType(i), field.getType())) {
                throw new FieldFault("has another type than the constructor's parameter of that name.")
                        .in(field.getName());
            }
            zeros[i] = zeroOf(creator.parameterType(i));
        }
        assigned = IntStream.range(0, names.size())
                .filter(i -> !taken.contains(names.get(i)))
                .toArray();
    }

    Class<?> type() {
        return type;
    }

    List<Property> properties() {
        return List.of(properties);
    }

    boolean isCreatedWith(Property property) {
        return creator.parameterNames().contains(property.name());
    }

    /** Sets a mutable property, and makes a copy for one that is final. */
    Object with(Object value, Property property, @Nullable Object changed) {
        if (property.isMutable()) {
            property.set(value, changed);
            return value;
        }
        List<String> taken = creator.parameterNames();
        @Nullable Object[] arguments = new Object[parameters.length];
        for (int i = 0; i < arguments.length; i++) {
            Object kept = parameters[i] < 0
                    ? ReflectionUtils.getField(field(taken.get(i)), value)
                    : properties[parameters[i]].get(value);
            arguments[i] = taken.get(i).equals(property.name()) ? changed : kept;
        }
        Object copy = creator.create(arguments);
        if (!type.isRecord()) {
            allFields.forEach(field -> ReflectionUtils.setField(field, copy, ReflectionUtils.getField(field, value)));
            property.set(copy, changed);
        }
        return copy;
    }

    @Override
    public void write(CborWriter out, Object value) {
        if (value.getClass() != type) {
            throw subclass(value);
        }
        out.beginMap(properties.length);
        writeFields(out, value);
        out.end();
    }

    void writeFields(CborWriter out, Object value) {
        for (Property property : properties) {
            out.name(property.encodedName());
            try {
                property.codec().writeNullable(out, property.get(value));
            } catch (FieldFault fault) {
                throw fault.in(property.name());
            }
        }
    }

    @Override
    public Object read(CborReader in) {
        return readFields(in, FieldFault.enterMap(in, type.getSimpleName()));
    }

    Object readFields(CborReader in, int count) {
        @Nullable Object[] values = new Object[properties.length];
        Arrays.fill(values, ABSENT);
        // Nearly every row has the fields in this order, and then no name is decoded or looked up.
        int expected = 0;
        for (int left = count; left > 0; left--) {
            int position = expected < properties.length && in.takeName(properties[expected].encodedName())
                    ? expected
                    : positions.getOrDefault(in.name(), -1);
            if (position < 0) {
                in.skip();
            } else {
                values[position] = readField(in, properties[position]);
                expected = position + 1;
            }
        }
        return create(values);
    }

    @Override
    public void describe(String path, Shape shape) {
        shape.kinds.put(path, "object");
        if (shape.open.add(this)) {
            shape.entities += hasId() ? 1 : 0;
            for (Property property : properties) {
                String below = (path.isEmpty() ? "" : path + ".") + property.storedName();
                if (shape.entities == 1 && property.annotation(Indexed.class) != null) {
                    shape.indexed.add(below);
                }
                property.codec().describe(below, shape);
            }
            shape.entities -= hasId() ? 1 : 0;
            shape.open.remove(this);
        }
    }

    @Override
    public Object keepUnknown(Object old, Object fresh) {
        if (!(old instanceof Map<?, ?> before) || !(fresh instanceof Map<?, ?> after)) {
            return fresh;
        }
        Map<Object, @Nullable Object> merged = new LinkedHashMap<>(after);
        before.forEach((name, was) -> {
            Integer position = positions.get(name);
            Object is = after.get(name);
            if (position == null) {
                merged.put(name, was);
            } else if (was != null && is != null) {
                merged.put(name, properties[position].codec().keepUnknown(was, is));
            }
        });
        return merged;
    }

    private boolean hasId() {
        return Arrays.stream(properties).anyMatch(property -> property.annotation(Id.class) != null);
    }

    private static @Nullable Object readField(CborReader in, Property property) {
        try {
            return property.codec().readNullable(in);
        } catch (FieldFault fault) {
            throw fault.in(property.name());
        }
    }

    private Object create(@Nullable Object[] values) {
        @Nullable Object[] arguments = new Object[parameters.length];
        for (int i = 0; i < arguments.length; i++) {
            Object value = parameters[i] < 0 ? null : values[parameters[i]];
            if (value == ABSENT) {
                value = properties[parameters[i]].codec().absent();
            }
            arguments[i] = value == null ? zeros[i] : value;
        }
        Object created = creator.create(arguments);
        for (int position : assigned) {
            Object value = values[position];
            if (value != ABSENT) {
                properties[position].set(created, value == null ? zeroOf(properties[position].type()) : value);
            }
        }
        return created;
    }

    private Field field(String name) {
        return allFields.stream()
                .filter(field -> field.getName().equals(name))
                .findFirst()
                .orElseThrow(() -> new FieldFault("has a constructor whose parameter '" + name
                        + "' names no field. Rename it, or mark another constructor with @PersistenceCreator."));
    }
}
