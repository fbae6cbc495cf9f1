package io.primo.internal.starter.mapping;

import io.primo.data.Alias;
import io.primo.internal.value.CborWriter;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ReflectionUtils;

/** A stored field of an entity or of an object in one. */
public final class Property {
    private final Field field;
    private final ResolvableType type;
    private final String storedName;
    private final byte[] encodedName;
    private final Codec codec;

    Property(Field field, ResolvableType type, Codec codec) {
        Alias alias = AnnotatedElementUtils.findMergedAnnotation(field, Alias.class);
        if (alias != null && !alias.value().matches("[\\p{L}\\p{N}_-]+")) {
            throw new FieldFault("has the alias '" + alias.value() + "'. Use only letters, digits, '_' and '-'.");
        }
        this.field = field;
        this.type = type;
        this.storedName = alias == null ? field.getName() : alias.value();
        this.encodedName = CborWriter.encodeName(storedName);
        this.codec = codec;
    }

    public String name() {
        return field.getName();
    }

    public Class<?> type() {
        return type.toClass();
    }

    public String storedName() {
        return storedName;
    }

    /** Whether setting it changes the object, in place of copying it. */
    public boolean isMutable() {
        return !Modifier.isFinal(field.getModifiers());
    }

    public @Nullable Object get(Object owner) {
        return ReflectionUtils.getField(field, owner);
    }

    void set(Object owner, @Nullable Object value) {
        ReflectionUtils.setField(field, owner, value);
    }

    <A extends Annotation> @Nullable A annotation(Class<A> annotation) {
        return AnnotatedElementUtils.findMergedAnnotation(field, annotation);
    }

    ResolvableType genericType() {
        return type;
    }

    byte[] encodedName() {
        return encodedName;
    }

    Codec codec() {
        return codec;
    }
}
