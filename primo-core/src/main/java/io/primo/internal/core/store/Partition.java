package io.primo.internal.core.store;

import io.primo.internal.core.key.Key;
import io.primo.internal.core.key.KeyRange;
import io.primo.internal.core.wire.Write;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/**
 * One partition's rows, by hash and in order. Transactions reach the rows from any thread; all else here belongs to the
 * control thread.
 */
public final class Partition {
    /** A delete whose tombstone is gone, kept until a checkpoint holds it. */
    public record Deletion(Key key, long timestamp) {}

    private final int number;
    private final RowTable rows = new RowTable();
    private final ConcurrentNavigableMap<Key, Row> ordered = new ConcurrentSkipListMap<>();
    private final Outcomes outcomes = new Outcomes();
    private final List<Deletion> deletions = new ArrayList<>();
    private long deletionsKnownFrom;

    public Partition(int number) {
        this.number = number;
    }

    public int number() {
        return number;
    }

    public int size() {
        return rows.size();
    }

    public Outcomes outcomes() {
        return outcomes;
    }

    public Iterator<Row> rows() {
        return ordered.values().iterator();
    }

    /** Applies a durable write, keeping no older version. Only for a partition that is not being served. */
    public void restore(Write write, long timestamp) {
        byte[] value = write.value();
        if (value != null) {
            findOrAdd(write.key()).restore(value, timestamp);
            return;
        }
        Row deleted = ordered.remove(write.key());
        if (deleted != null) {
            rows.remove(deleted);
        }
        deletions.clear();
        deletionsKnownFrom = Math.max(deletionsKnownFrom, timestamp + 1);
    }

    /** The deletes from a timestamp on whose tombstones are gone, or null if some are not known. Forgets earlier ones. */
    public @Nullable List<Deletion> deletionsFrom(long timestamp) {
        deletions.removeIf(each -> each.timestamp() < timestamp);
        deletionsKnownFrom = Math.max(deletionsKnownFrom, timestamp);
        return deletionsKnownFrom > timestamp ? null : List.copyOf(deletions);
    }

    @Nullable
    Row find(Key key) {
        return rows.find(key);
    }

    Row findOrAdd(Key key) {
        Row found = rows.find(key);
        if (found != null) {
            return found;
        }
        Row row = new Row(key);
        // Nobody may lock the row before scans can find it.
        synchronized (row) {
            found = rows.add(row);
            if (found == null) {
                ordered.put(row, row);
            }
        }
        return found == null ? row : found;
    }

    /** The caller holds the row's monitor. */
    void remove(Row row) {
        row.markGone();
        ordered.remove(row, row);
        rows.remove(row);
    }

    void noteDeletion(Row row, long timestamp) {
        deletions.add(new Deletion(row, timestamp));
    }

    Iterator<Row> rowsIn(KeyRange range, boolean descending) {
        ConcurrentNavigableMap<Key, Row> part = ordered.subMap(range.from(), range.to());
        return (descending ? part.descendingMap() : part).values().iterator();
    }
}
