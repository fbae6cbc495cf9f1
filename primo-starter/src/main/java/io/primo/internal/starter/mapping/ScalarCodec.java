package io.primo.internal.starter.mapping;

import io.primo.internal.value.CborReader;
import io.primo.internal.value.CborWriter;
import io.primo.internal.value.TimeType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Currency;
import java.util.Date;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.geo.Shape;
import org.springframework.util.ClassUtils;

/** A type of the JDK, or an enum, that is stored as a single value. */
final class ScalarCodec<T, S> implements Codec {
    private static final Map<Class<?>, ScalarCodec<?, ?>> BUILT_IN = builtIn();

    private final Class<T> type;
    private final Class<S> storedType;
    private final Function<T, S> store;
    private final Function<S, T> load;

    private ScalarCodec(Class<T> type, Class<S> storedType, Function<T, S> store, Function<S, T> load) {
        this.type = type;
        this.storedType = storedType;
        this.store = store;
        this.load = load;
    }

    static Set<Class<?>> builtInTypes() {
        return BUILT_IN.keySet();
    }

    static @Nullable ScalarCodec<?, ?> of(Class<?> type) {
        return type.isEnum() ? ofEnum(type) : BUILT_IN.get(ClassUtils.resolvePrimitiveIfNecessary(type));
    }

    Class<S> storedType() {
        return storedType;
    }

    @Override
    public void write(CborWriter out, Object value) {
        out.value(toStored(value));
    }

    @Override
    public Object read(CborReader in) {
        Object stored = in.value();
        try {
            return load.apply(storedType.cast(stored));
        } catch (ClassCastException | IllegalArgumentException | ArithmeticException | DateTimeException e) {
            throw FieldFault.mismatch(stored, type.getSimpleName());
        }
    }

    @Override
    public void describe(String path, Shape shape) {
        shape.kinds.put(path, storedType == Long.class ? "integer" : storedType.getSimpleName());
    }

    @Override
    public boolean isScalar() {
        return true;
    }

    @Override
    public Object toStored(Object value) {
        return store.apply(type.cast(value));
    }

    private static <E> ScalarCodec<E, String> ofEnum(Class<E> type) {
        Map<String, E> constants = new HashMap<>();
        for (E constant : type.getEnumConstants()) {
            constants.put(((Enum<?>) constant).name(), constant);
        }
        return new ScalarCodec<>(type, String.class, constant -> ((Enum<?>) constant).name(), name -> {
            E constant = constants.get(name);
            if (constant == null) {
                throw new IllegalArgumentException();
            }
            return constant;
        });
    }

    private static Map<Class<?>, ScalarCodec<?, ?>> builtIn() {
        Stream<Class<?>> unchanged = Stream.concat(
                Stream.of(
                        Long.class,
                        String.class,
                        Boolean.class,
                        Double.class,
                        Float.class,
                        BigDecimal.class,
                        UUID.class,
                        byte[].class),
                TimeType.ALL.stream().map(TimeType::type));
        Stream<ScalarCodec<?, ?>> translated = Stream.of(
                new ScalarCodec<>(Integer.class, Long.class, Integer::longValue, Math::toIntExact),
                new ScalarCodec<>(Short.class, Long.class, Short::longValue, it -> fitting(it.shortValue(), it)),
                new ScalarCodec<>(Byte.class, Long.class, Byte::longValue, it -> fitting(it.byteValue(), it)),
                new ScalarCodec<>(BigInteger.class, BigDecimal.class, BigDecimal::new, BigDecimal::toBigIntegerExact),
                new ScalarCodec<>(Character.class, String.class, Object::toString, ScalarCodec::onlyCharacter),
                new ScalarCodec<>(
                        Year.class, Long.class, it -> (long) it.getValue(), it -> Year.of(Math.toIntExact(it))),
                new ScalarCodec<>(ZoneId.class, String.class, ZoneId::getId, ZoneId::of),
                new ScalarCodec<>(ZoneOffset.class, String.class, ZoneOffset::getId, ZoneOffset::of),
                new ScalarCodec<>(Date.class, Instant.class, it -> Instant.ofEpochMilli(it.getTime()), Date::from),
                new ScalarCodec<>(Timestamp.class, Instant.class, Timestamp::toInstant, Timestamp::from),
                new ScalarCodec<>(
                        java.sql.Date.class, LocalDate.class, java.sql.Date::toLocalDate, java.sql.Date::valueOf),
                new ScalarCodec<>(URI.class, String.class, URI::toString, URI::create),
                new ScalarCodec<>(Locale.class, String.class, Locale::toLanguageTag, Locale::forLanguageTag),
                new ScalarCodec<>(Currency.class, String.class, Currency::getCurrencyCode, Currency::getInstance));
        Map<Class<?>, ScalarCodec<?, ?>> codecs = new HashMap<>();
        unchanged.forEach(type -> codecs.put(type, unchanged(type)));
        translated.forEach(codec -> codecs.put(codec.type, codec));
        return Map.copyOf(codecs);
    }

    private static <T> ScalarCodec<T, T> unchanged(Class<T> type) {
        return new ScalarCodec<>(type, type, Function.identity(), Function.identity());
    }

    private static <N extends Number> N fitting(N narrowed, long stored) {
        if (narrowed.longValue() != stored) {
            throw new ArithmeticException();
        }
        return narrowed;
    }

    private static char onlyCharacter(String text) {
        if (text.length() != 1) {
            throw new IllegalArgumentException();
        }
        return text.charAt(0);
    }
}
