package io.primo.internal.starter.mapping;

import io.primo.data.CompositeIndex;
import io.primo.data.Indexed;
import io.primo.data.PartitionKey;
import io.primo.data.PrimoEntity;
import io.primo.internal.value.Cbor;
import io.primo.internal.value.CborWriter;
import io.primo.internal.value.StoredValues;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.data.annotation.CreatedBy;
import org.springframework.data.annotation.CreatedDate;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.LastModifiedBy;
import org.springframework.data.annotation.LastModifiedDate;
import org.springframework.data.annotation.Version;
import org.springframework.data.convert.CustomConversions;
import org.springframework.data.domain.Auditable;
import org.springframework.data.mapping.MappingException;

/** All that is known of an entity class. Whatever is wrong with the class, the constructor says so. */
public final class EntityModel<T> {
    private static final Set<Class<?>> VERSION_TYPES =
            Set.of(Long.class, long.class, Integer.class, int.class, Short.class, short.class);
    private static final List<Class<? extends Annotation>> AUDITING =
            List.of(CreatedDate.class, CreatedBy.class, LastModifiedDate.class, LastModifiedBy.class);

    private final Class<T> type;
    private final String table;
    private final ObjectCodec codec;
    private final BiConsumer<CborWriter, Object> writer;
    private final Property id;
    private final @Nullable Property version;
    private final PrimaryKey key;
    private final List<DeclaredIndex> indexes = new ArrayList<>();
    private final Codec.Shape shape = new Codec.Shape();
    private boolean audited;

    public EntityModel(Class<T> type, CustomConversions conversions) {
        this.type = type;
        try {
            table = tableOf(type);
            codec = new Codecs(conversions).object(ResolvableType.forClass(type));
            writer = codec::write;
            Property marked = only(Id.class);
            if (marked == null) {
                throw new FieldFault("has no id. Mark one field with " + Id.class.getName() + ".");
            }
            id = marked;
            key = new PrimaryKey(table, new Column(List.of(id)));
            version = only(Version.class);
            if (version != null && !VERSION_TYPES.contains(version.type())) {
                throw new FieldFault("cannot be a @Version. Make it a Long, Integer or Short.").in(version.name());
            }
            codec.describe("", shape);
            shape.kinds.remove("");
            codec.properties().forEach(property -> inspect(new Column(List.of(property))));
            if (!shape.indexed.isEmpty()) {
                throw new FieldFault("cannot be indexed within a collection, an Optional or a sealed type."
                                + " Store it as an entity of its own.")
                        .in(shape.indexed.iterator().next());
            }
            for (CompositeIndex index : type.getAnnotationsByType(CompositeIndex.class)) {
                addIndex(Arrays.stream(index.value()).map(this::find).toList(), index.unique());
            }

        } catch (FieldFault fault) {
            throw fault.of(type);
        }
    }

    /** Whether the class names its table, and so may mean to share it with another. */
    public static boolean namesTable(Class<?> type) {
        PrimoEntity entity = AnnotatedElementUtils.findMergedAnnotation(type, PrimoEntity.class);
        return entity != null && !entity.value().isEmpty();
    }

    public Class<T> type() {
        return type;
    }

    public String name() {
        return type.getSimpleName();
    }

    public String table() {
        return table;
    }

    public Property id() {
        return id;
    }

    public @Nullable Property version() {
        return version;
    }

    public PrimaryKey key() {
        return key;
    }

    public List<DeclaredIndex> indexes() {
        return indexes;
    }

    /** The kind of value at each stored path. */
    public Map<String, String> fields() {
        return shape.kinds;
    }

    public boolean isAudited() {
        return audited || Auditable.class.isAssignableFrom(type);
    }

    /** The entity's id, or null if it has none yet. A zero that the constructor was given is an id like any other. */
    public @Nullable Object idOf(Object entity) {
        Object value = id.get(entity);
        boolean unset = value instanceof Number number
                && number.longValue() == 0
                && (id.type() == long.class || id.type() == int.class)
                && !codec.isCreatedWith(id);
        return unset ? null : value;
    }

    /** The column at a path of Java names. */
    public Column column(String path) {
        try {
            return find(path);
        } catch (FieldFault fault) {
            throw fault.of(type);
        }
    }

    /** The entity with one property changed: the same object if that is mutable, and otherwise a copy. */
    @SuppressWarnings("unchecked")
    public <S extends T> S with(S entity, Property property, @Nullable Object value) {
        try {
            return (S) codec.with(entity, property, value);
        } catch (FieldFault fault) {
            throw fault.of(type);
        }
    }

    public byte[] encode(T entity) {
        try {
            return Cbor.encode(entity, writer);
        } catch (FieldFault fault) {
            throw fault.of(type);
        } catch (CborWriter.TooDeepException e) {
            throw new MappingException(name() + " contains itself, or nests objects more than " + Cbor.MAX_DEPTH
                    + " deep. Refer to other entities by their ids.");
        }
    }

    public T decode(byte[] row) {
        try {
            return type.cast(codec.read(Cbor.open(row)));
        } catch (FieldFault fault) {
            throw fault.of(type);
        }
    }

    /** The fields of {@code fresh}, and those of {@code old} that this class does not have. */
    public Map<?, ?> keepUnknown(Map<?, ?> old, Map<?, ?> fresh) {
        return (Map<?, ?>) codec.keepUnknown(old, fresh);
    }

    private static String tableOf(Class<?> type) {
        PrimoEntity entity = AnnotatedElementUtils.findMergedAnnotation(type, PrimoEntity.class);
        String name = entity == null || entity.value().isEmpty() ? type.getSimpleName() : entity.value();
        if (!name.matches("[\\p{L}\\p{N}_.-]{1,128}")) {
            throw new FieldFault("has the table name '" + StoredValues.show(name)
                    + "'. Give @PrimoEntity one of at most 128 letters, digits, '_', '.' and '-'.");
        }
        return name;
    }

    private @Nullable Property only(Class<? extends Annotation> annotation) {
        List<Property> marked = codec.properties().stream()
                .filter(property -> property.annotation(annotation) != null)
                .toList();
        if (marked.size() > 1) {
            throw new FieldFault("has several fields with @" + annotation.getSimpleName()
                    + ". Keep one; a composite id is a record of its parts.");
        }
        return marked.isEmpty() ? null : marked.get(0);
    }

    private void inspect(Column column) {
        Property property = column.last();
        if (property.annotation(PartitionKey.class) != null && !column.name().contains(".")) {
            throw new FieldFault("has @PartitionKey, which belongs on a field of a composite id.").in(column.name());
        }
        Indexed indexed = property.annotation(Indexed.class);
        if (indexed != null && shape.indexed.remove(column.ownPath())) {
            addIndex(List.of(column), indexed.unique());
        }
        audited |= AUDITING.stream().anyMatch(annotation -> property.annotation(annotation) != null);
        column.children().forEach(this::inspect);
    }

    private void addIndex(List<Column> columns, boolean unique) {
        if (columns.isEmpty()) {
            throw new FieldFault("has a @CompositeIndex that names no property.");
        }
        for (Column column : columns) {
            if (column.leaves().isEmpty()) {
                throw new FieldFault("cannot be indexed. Index single values, or objects made of them.")
                        .in(column.name());
            }
        }
        indexes.add(new DeclaredIndex(
                columns.stream().flatMap(column -> column.leaves().stream()).toList(), unique));
    }

    private Column find(String path) {
        List<Property> chain = new ArrayList<>();
        Codec owner = codec;
        for (String name : path.split("\\.", -1)) {
            List<Property> properties = owner instanceof ObjectCodec object ? object.properties() : List.of();
            Property property = properties.stream()
                    .filter(each -> each.name().equals(name))
                    .findFirst()
                    .orElseThrow(
                            () -> new FieldFault(
                                    "has no stored property '" + StoredValues.show(path)
                                            + "'. A path may lead through nested objects, but not through collections or converted values."));
            chain.add(property);
            owner = property.codec();
        }
        return new Column(List.copyOf(chain));
    }
}
