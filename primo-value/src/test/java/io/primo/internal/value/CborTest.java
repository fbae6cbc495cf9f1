package io.primo.internal.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.primo.internal.core.format.FormatException;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.dataformat.cbor.CBORFactory;
import tools.jackson.dataformat.cbor.CBORWriteFeature;

/** Jackson is the second opinion on what CBOR is. */
class CborTest {
    private static final CBORFactory JACKSON = CBORFactory.builder()
            .enable(CBORWriteFeature.WRITE_MINIMAL_INTS)
            .enable(CBORWriteFeature.ENCODE_USING_STANDARD_NEGATIVE_BIGINT_ENCODING)
            .disable(CBORWriteFeature.WRITE_MINIMAL_DOUBLES)
            .build();
    private static final Map<String, Object> TAGGED = Map.of(
            "id",
            new UUID(-1, 7),
            "odd",
            "half \ud83d a pair",
            "times",
            List.of(ZonedDateTime.parse("2026-03-29T03:00+02:00[Europe/Berlin]"), Duration.ofNanos(-1)));

    private final Random random = new Random(1);

    @Test
    void writesAndReadsTheSameBytesAsJackson() {
        for (int i = 0; i < 5_000; i++) {
            Object value = any(0);
            byte[] theirs = byJackson(value);

            assertThat(hex(value)).isEqualTo(HexFormat.of().formatHex(theirs));
            assertThat(hex(Cbor.open(theirs).value())).isEqualTo(hex(value));
            assertThat(afterSkipping(Cbor.encode(Arrays.asList(value, "next"), CborWriter::value)))
                    .isEqualTo("next");
        }
    }

    @Test
    void readsDigitsThatTakeMoreBytesThanTheyNeed() {
        BigDecimal amount = BigDecimal.valueOf(1L << 31, 2);
        byte[] theirs = byJackson(amount);
        byte[] ours = Cbor.encode(amount, CborWriter::value);

        assertThat(theirs).hasSize(ours.length + 4);
        assertThat(List.of(Cbor.open(theirs).value(), Cbor.open(ours).value())).containsOnly(amount);
    }

    @Test
    void readsLongTextInChunks() {
        String text = "a\u00e4\u20ac\ud83d\ude00".repeat(20_000);
        byte[] theirs = byJackson(text);

        assertThat(theirs[1]).isEqualTo((byte) 0x7F);
        assertThat(Cbor.open(theirs).value()).isEqualTo(text);
        assertThat(Cbor.open(Cbor.encode(text, CborWriter::value)).value()).isEqualTo(text);
    }

    @Test
    void taggedValuesComeBack() {
        assertThat(StoredValues.decode(StoredValues.encode(TAGGED))).isEqualTo(TAGGED);
    }

    @Test
    void unknownZoneIsNamedAndCanBeSkipped() {
        byte[] pair = new String(Cbor.encode(List.of(TAGGED, "next"), CborWriter::value), StandardCharsets.ISO_8859_1)
                .replace("Berlin", "Nilreb")
                .getBytes(StandardCharsets.ISO_8859_1);

        assertThatExceptionOfType(FormatException.class)
                .isThrownBy(() -> Cbor.open(pair).value())
                .withMessageContaining("Europe/Nilreb");
        assertThat(afterSkipping(pair)).isEqualTo("next");
    }

    @Test
    void rowThatIsCutShortIsRefused() {
        byte[] row = StoredValues.encode(TAGGED);
        for (int length = 0; length < row.length; length++) {
            byte[] cut = Arrays.copyOf(row, length);
            assertThatExceptionOfType(FormatException.class).isThrownBy(() -> StoredValues.decode(cut));
        }
    }

    @Test
    void damageEndsInNoOtherException() {
        byte[] row =
                StoredValues.encode(Map.of("tagged", TAGGED, "amount", new BigDecimal("-1e-40").add(BigDecimal.TEN)));
        for (int at = 0; at < row.length; at++) {
            for (int octet = 0; octet < 256; octet++) {
                byte[] damaged = row.clone();
                damaged[at] = (byte) octet;
                Throwable thrown = catchThrowable(() -> StoredValues.decode(damaged));
                assertThat(thrown == null ? FormatException.class : thrown.getClass())
                        .isEqualTo(FormatException.class);
            }
        }
    }

    @Test
    void nestingIsBoundedBothWaysAndWhatIsWrittenCanBeRead() {
        Object deepest = Duration.ZERO;
        for (int depth = 1; depth < Cbor.MAX_DEPTH; depth++) {
            deepest = List.of(deepest);
        }
        List<Object> deeper = List.of(deepest);
        byte[] endless = new byte[100_000];
        Arrays.fill(endless, (byte) 0x81);
        endless[0] = 1;

        assertThat(Cbor.open(Cbor.encode(deepest, CborWriter::value)).value()).isEqualTo(deepest);
        assertThatExceptionOfType(CborWriter.TooDeepException.class)
                .isThrownBy(() -> Cbor.encode(deeper, CborWriter::value));
        assertThatExceptionOfType(FormatException.class)
                .isThrownBy(() -> Cbor.open(endless).value());
    }

    private Object any(int depth) {
        return switch (random.nextInt(depth < 3 ? 10 : 8)) {
            case 0 -> null;
            case 1 -> random.nextBoolean();
            case 2 -> number();
            case 3 -> Double.longBitsToDouble(number());
            case 4 -> Float.valueOf(random.nextFloat());
            case 5 -> text();
            case 6 ->
                BigInteger.valueOf(number()).shiftLeft(random.nextInt(3000)).toByteArray();
            case 7 -> decimal();
            case 8 ->
                Stream.generate(() -> any(depth + 1))
                        .limit(random.nextInt(30 >> depth))
                        .toList();
            default -> {
                Map<String, Object> fields = new LinkedHashMap<>();
                for (int left = random.nextInt(30 >> depth); left > 0; left--) {
                    fields.put(text(), any(depth + 1));
                }
                yield fields;
            }
        };
    }

    private BigDecimal decimal() {
        BigInteger digits = BigInteger.valueOf(number()).shiftLeft(random.nextInt(70));
        return digits.bitLength() == 32 ? decimal() : new BigDecimal(digits, random.nextInt(600) - 300);
    }

    /** Often at the edge between two widths. */
    private long number() {
        long size = random.nextBoolean()
                ? random.nextLong() >> random.nextInt(64)
                : (1L << random.nextInt(64)) - random.nextInt(2);
        return random.nextBoolean() ? size : ~size;
    }

    private String text() {
        StringBuilder text = new StringBuilder();
        int[] letters = {0, 'a', 'z', 0xE4, 0x20AC, 0x1F600};
        for (int left = random.nextInt(1 << random.nextInt(9)); left > 0; left--) {
            text.appendCodePoint(letters[random.nextInt(letters.length)]);
        }
        return text.toString();
    }

    private static Object afterSkipping(byte[] pair) {
        CborReader in = Cbor.open(pair);
        in.enterArray();
        in.skip();
        return in.value();
    }

    private static String hex(Object value) {
        return HexFormat.of().formatHex(Cbor.encode(value, CborWriter::value));
    }

    private static byte[] byJackson(Object value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.write(1);
        try (JsonGenerator out = JACKSON.createGenerator(ObjectWriteContext.empty(), bytes)) {
            write(out, value);
        }
        return bytes.toByteArray();
    }

    private static void write(JsonGenerator out, Object value) {
        if (value instanceof List<?> items) {
            out.writeStartArray(items, items.size());
            items.forEach(item -> write(out, item));
            out.writeEndArray();
        } else if (value instanceof Map<?, ?> fields) {
            out.writeStartObject(fields, fields.size());
            fields.forEach((name, field) -> write(out.writeName((String) name), field));
            out.writeEndObject();
        } else if (value instanceof String text) {
            out.writeString(text);
        } else if (value instanceof byte[] bytes) {
            out.writeBinary(bytes);
        } else if (value instanceof Boolean flag) {
            out.writeBoolean(flag);
        } else if (value instanceof Long number) {
            out.writeNumber(number.longValue());
        } else if (value instanceof Double number) {
            out.writeNumber(number.doubleValue());
        } else if (value instanceof Float number) {
            out.writeNumber(number.floatValue());
        } else if (value instanceof BigDecimal number) {
            out.writeNumber(number);
        } else {
            out.writeNull();
        }
    }
}
