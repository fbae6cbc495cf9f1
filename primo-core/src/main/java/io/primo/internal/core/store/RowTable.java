package io.primo.internal.core.store;

import io.primo.internal.core.key.Key;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Finds a partition's rows by hash. Lookups take no lock, and see every change that was complete when they began.
 *
 * <p>A lookup's time is its cache misses, one after another. A {@code ConcurrentHashMap} puts a node between the slot and the
 * row, and visits each node of a chain. Here the slot holds the row, and the hashes lie in an array beside the slots.
 */
final class RowTable {
    private static final int LEAST_CAPACITY = 16;
    /** Stands in a slot that lookups must pass over. */
    private static final Row REMOVED = new Row(new Key(new byte[0]));

    /** Open addressing with linear probing. It is replaced as a whole, and not changed afterwards. */
    private static final class Slots {
        final AtomicReferenceArray<@Nullable Row> rows;
        final int[] hashes;

        Slots(int capacity) {
            rows = new AtomicReferenceArray<>(capacity);
            hashes = new int[capacity];
        }

        /** By the high bits, so that a rebuild writes in about the order in which it reads. */
        int first(int hash) {
            return hash * 0x9E3779B9 >>> Integer.numberOfLeadingZeros(hashes.length - 1);
        }

        int next(int slot) {
            return (slot + 1) & (hashes.length - 1);
        }
    }

    private volatile Slots slots = new Slots(LEAST_CAPACITY);
    private int size;
    /** The slots with a row or with {@link #REMOVED}. */
    private int used;

    synchronized int size() {
        return size;
    }

    @Nullable
    Row find(Key key) {
        Slots in = slots;
        int hash = key.hashCode();
        for (int slot = in.first(hash); ; slot = in.next(slot)) {
            Row row = in.rows.get(slot);
            if (row == null || (in.hashes[slot] == hash && !isRemoved(row) && key.equals(row))) {
                return row;
            }
        }
    }

    /** Adds the row, unless there is one with its key, which is then returned. */
    synchronized @Nullable Row add(Row row) {
        Row present = find(row);
        if (present != null) {
            return present;
        }
        if (used >= slots.hashes.length / 4 * 3) {
            rebuild();
        }
        Slots in = slots;
        int slot = in.first(row.hashCode());
        while (in.rows.get(slot) != null && !isRemoved(in.rows.get(slot))) {
            slot = in.next(slot);
        }
        used += in.rows.get(slot) == null ? 1 : 0;
        size++;
        in.hashes[slot] = row.hashCode();
        in.rows.set(slot, row);
        return null;
    }

    /** Removes this very row, and leaves another that has its key. */
    @SuppressWarnings("ReferenceEquality")
    synchronized void remove(Row row) {
        Slots in = slots;
        for (int slot = in.first(row.hashCode()); in.rows.get(slot) != null; slot = in.next(slot)) {
            if (in.rows.get(slot) == row) {
                boolean endsRun = in.rows.get(in.next(slot)) == null;
                in.rows.set(slot, endsRun ? null : REMOVED);
                used -= endsRun ? 1 : 0;
                size--;
                return;
            }
        }
    }

    /** Leaves the table at most half full. */
    private void rebuild() {
        Slots old = slots;
        Slots fresh = new Slots(Math.max(LEAST_CAPACITY, Math.multiplyExact(Integer.highestOneBit(size), 4)));
        for (int from = 0; from < old.hashes.length; from++) {
            Row row = old.rows.get(from);
            if (row != null && !isRemoved(row)) {
                int slot = fresh.first(old.hashes[from]);
                while (fresh.rows.getPlain(slot) != null) {
                    slot = fresh.next(slot);
                }
                fresh.hashes[slot] = old.hashes[from];
                fresh.rows.setPlain(slot, row);
            }
        }
        used = size;
        slots = fresh;
    }

    @SuppressWarnings("ReferenceEquality")
    private static boolean isRemoved(@Nullable Row row) {
        return row == REMOVED;
    }
}
