package io.primo.internal.value;

import io.primo.internal.core.format.FormatException;
import java.util.function.BiConsumer;

/**
 * Frames a stored record: the CBOR integer that is the format's version, then one CBOR value.
 *
 * <p>The reader and the writer know only the part of RFC 8949 that rows use. A general parser takes longer to set up than a
 * row takes to read: Jackson's made half of a transaction's garbage. The tests compare the two.
 */
public final class Cbor {
    /** Also what stops an object that contains itself. */
    public static final int MAX_DEPTH = 200;

    // The major types, in the upper three bits of an item's first byte.
    static final int UNSIGNED = 0x00;
    static final int NEGATIVE = 0x20;
    static final int BYTES = 0x40;
    static final int TEXT = 0x60;
    static final int ARRAY = 0x80;
    static final int MAP = 0xA0;
    static final int TAG = 0xC0;

    static final int FALSE = 0xF4;
    static final int TRUE = 0xF5;
    static final int NULL = 0xF6;
    static final int FLOAT = 0xFA;
    static final int DOUBLE = 0xFB;
    /** The lower five bits hold a smaller argument themselves. This and the next three announce 1, 2, 4 or 8 bytes. */
    static final int ONE_BYTE = 24;

    static final int BIG_POSITIVE_TAG = 2;
    static final int BIG_NEGATIVE_TAG = 3;
    static final int DECIMAL_TAG = 4;
    static final int UUID_TAG = 37;
    /** Text with half a surrogate pair, which UTF-8 cannot hold, as UTF-16. */
    static final int ODD_TEXT_TAG = 52000;

    private static final int VERSION = 1;

    private Cbor() {}

    public static <T> byte[] encode(T value, BiConsumer<CborWriter, T> writer) {
        CborWriter out = new CborWriter();
        out.number(VERSION);
        writer.accept(out, value);
        return out.toBytes();
    }

    /** A reader that stands before the value. */
    public static CborReader open(byte[] record) {
        if (record.length < 2 || record[0] != VERSION) {
            throw new FormatException("A row has format version " + (record.length == 0 ? 0 : record[0])
                    + ", and this release reads version " + VERSION
                    + ". Run the release that wrote it, or a later one.");
        }
        return new CborReader(record, 1);
    }
}
