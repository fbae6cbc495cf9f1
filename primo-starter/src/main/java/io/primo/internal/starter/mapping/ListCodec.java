package io.primo.internal.starter.mapping;

import io.primo.internal.value.Cbor;
import io.primo.internal.value.CborReader;
import io.primo.internal.value.CborWriter;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.data.geo.Shape;

/**
 * A collection or an array, stored as a CBOR array.
 *
 * @param items the items of a value
 * @param collect makes a value of the items that were read
 */
record ListCodec(Codec item, Function<Object, Collection<?>> items, Function<List<@Nullable Object>, Object> collect)
        implements Codec {

    @Override
    public void write(CborWriter out, Object value) {
        out.array(items.apply(value), each -> item.writeNullable(out, each));
    }

    @Override
    public Object read(CborReader in) {

        List<@Nullable Object> all = new ArrayList<>();
        for (int left = FieldFault.enterArray(in, "collection"); left > 0; left--) {
            all.add(item.readNullable(in));
        }
        return collect.apply(all);
    }

    @Override
    public void describe(String path, Shape shape) {
        shape.kinds.put(path, "collection");
        item.describe(path + "[]", shape);
    }

    @Override
    public Object absent() {
        return collect.apply(new ArrayList<>());
    }

    /** Items have no identity. One that is unchanged is found wherever it has moved; the rest are paired by position. */
    @Override
    public Object keepUnknown(Object old, Object fresh) {
        if (item.isScalar() || !(old instanceof List<?> before) || !(fresh instanceof List<?> after)) {
            return fresh;
        }
        Map<ByteBuffer, Deque<Integer>> positions = new HashMap<>();
        for (int i = 0; i < before.size(); i++) {
            if (before.get(i) != null) {
                positions
                        .computeIfAbsent(knownPart(before.get(i)), part -> new ArrayDeque<>())
                        .add(i);
            }
        }
        int[] origins = new int[after.size()];
        BitSet taken = new BitSet();
        for (int i = 0; i < origins.length; i++) {
            Deque<Integer> same = after.get(i) == null ? null : positions.get(knownPart(after.get(i)));
            origins[i] = same == null || same.isEmpty() ? -1 : same.remove();
            if (origins[i] >= 0) {
                taken.set(origins[i]);
            }
        }
        List<@Nullable Object> merged = new ArrayList<>(after);
        int next = 0;
        for (int i = 0; i < origins.length; i++) {
            // A changed item descends from the one that followed its predecessor's origin, if that has no other heir.
            int origin = origins[i] >= 0 ? origins[i] : next < before.size() && !taken.get(next) ? next : -1;
            if (origin >= 0) {
                taken.set(origin);
                next = origin + 1;
                if (before.get(origin) != null && after.get(i) != null) {
                    merged.set(i, item.keepUnknown(before.get(origin), after.get(i)));
                }
            }
        }
        return merged;
    }

    private ByteBuffer knownPart(Object stored) {
        byte[] whole = Cbor.encode(stored, CborWriter::value);
        try {
            Object value = item.read(Cbor.open(whole));
            return ByteBuffer.wrap(value == null ? whole : Cbor.encode(value, item::write));
        } catch (FieldFault unreadable) {
            return ByteBuffer.wrap(whole);
        }
    }
}
