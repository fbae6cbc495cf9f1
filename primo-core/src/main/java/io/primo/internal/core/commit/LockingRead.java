package io.primo.internal.core.commit;

import io.primo.internal.core.key.Key;
import io.primo.internal.core.key.KeyRange;
import io.primo.internal.core.store.Row;
import io.primo.internal.core.store.Version;
import io.primo.internal.core.wire.Cause;
import io.primo.internal.core.wire.Limits;
import io.primo.internal.core.wire.ReadSet;
import io.primo.internal.core.wire.Reply;
import io.primo.internal.core.wire.Request;
import io.primo.internal.core.wire.Selection;
import io.primo.internal.core.wire.Stretch;
import io.primo.internal.core.wire.Write;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Carries out a {@link Request.Lock}: the recheck of earlier reads, then the reads, the claims and the staged writes. */
final class LockingRead extends Locker {
    private final Request.Lock request;
    private final List<Reply.Found> found = new ArrayList<>();
    private int recheckedRows;
    private int recheckedRanges;
    private @Nullable Key busy;
    private boolean queued;
    private boolean selected;
    private int claimed;
    private int staged;
    private long notBefore;
    private int bytes;
    private boolean more;

    // The scan under way.
    private @Nullable Iterator<Row> rows;
    private @Nullable Key next;
    private int present;

    LockingRead(Transactions transactions, OpenTransaction transaction, Request.Lock request) {
        super(transactions, transaction, request.patient());
        this.request = request;
    }

    CompletableFuture<Reply> start() {
        Reply.Refused refusal = transactions.isOverloaded() ? Reply.Refused.OVERLOADED : Limits.check(request.staged());
        if (refusal == null && transactions.haveNoRoom(request.staged())) {
            refusal = Reply.Refused.MEMORY_FULL;
        }
        if (refusal == null) {
            proceed();
        } else {
            refuse(refusal);
        }
        return reply;
    }

    @Override
    void run() {
        if (recheckRows() && recheckRanges() && select() && claim() && stage()) {
            // If the transaction was ended meanwhile, some of this was read without a lock.
            reply.complete(
                    transaction.isOpen()
                            ? new Reply.Rows(found, more, notBefore, transactions.isMemoryFull())
                            : transaction.ending());
        }
    }

    private boolean recheckRows() {
        List<ReadSet.Seen> seen = request.recheck().rows();
        for (; recheckedRows < seen.size(); recheckedRows++) {
            Row row = use(seen.get(recheckedRows).key(), request.shared());
            if (row == null) {
                return false;
            }
            if (read(row).seenAs() != seen.get(recheckedRows).wts()) {
                refuse(conflict(row, "changed while the transaction ran"));
                return false;
            }
        }
        return true;
    }

    private boolean recheckRanges() {
        List<ReadSet.SeenRange> seen = request.recheck().ranges();
        for (; recheckedRanges < seen.size(); recheckedRanges++) {
            ReadSet.SeenRange range = seen.get(recheckedRanges);
            if (!scan(new Selection.Range(range.range(), range.count() + 1, false), false)) {
                return false;
            }
            if (present != range.count()) {
                refuse(conflict(range.range().from(), "begins a range that changed while the transaction ran"));
                return false;
            }
        }
        return true;
    }

    private boolean select() {
        if (selected) {
            return true;
        }
        if (request.selection() instanceof Selection.Range range) {
            if (!scan(range, true)) {
                return false;
            }
        } else {
            List<Key> keys = ((Selection.Keys) request.selection()).keys();
            if (!queued && keys.size() > 1 && !queueForBusyRow(keys)) {
                return false;
            }
            queued = true;
            while (found.size() < keys.size() && bytes < Limits.REPLY_BYTES) {
                Row row = use(keys.get(found.size()), request.shared());
                if (row == null) {
                    return false;
                }
                add(null, row, transaction.view(row, read(row)));
            }
        }
        selected = true;
        return true;
    }

    /** A request may wait for anybody only while it holds nothing, so it begins with a row that it must wait for. */
    private boolean queueForBusyRow(List<Key> keys) {
        for (int i = 0; busy == null && i < keys.size() && isPatient(); i++) {
            Row row = transactions.store.find(keys.get(i));
            if (row != null && row.isHeldExclusively()) {
                busy = keys.get(i);
            }
        }
        return busy == null || use(busy, request.shared()) != null;
    }

    /** Locks a range and the rows in it, up to the limit, and counts those that are present. */
    private boolean scan(Selection.Range scan, boolean collect) {
        if (rows == null) {
            if (!lockRange(scan.range(), request.shared())) {
                return false;
            }
            Stretch stretch = request.stretch();
            if (stretch != null) {
                transaction.scans(scan.range(), stretch);
            }
            rows = transactions.store.rowsIn(scan.range(), scan.descending());
            present = 0;
        }
        Iterator<Row> remaining = rows;
        KeyRange covered = scan.range();
        while (next != null || remaining.hasNext()) {
            if (next == null) {
                next = remaining.next();
            }
            Row row = use(next, request.shared());
            if (row == null) {
                return false;
            }
            next = null;
            byte[] value = transaction.view(row, read(row));
            if (value != null) {
                present++;
                if (collect) {
                    add(row, row, value);
                }
                if (present == scan.limit() || bytes >= Limits.REPLY_BYTES) {
                    more = collect;
                    covered = scan.range().through(row, scan.descending());
                    break;
                }
            }
        }
        transactions.ranges.shrink(transaction, scan.range(), covered, request.shared());
        rows = null;
        return true;
    }

    private boolean claim() {
        for (; claimed < request.claims().size(); claimed++) {
            if (lockForWrite(request.claims().get(claimed)) == null) {
                return false;
            }
        }
        return true;
    }

    private boolean stage() {
        for (; staged < request.staged().size(); staged++) {
            Write write = request.staged().get(staged);
            Row row = lockForWrite(write.key());
            if (row == null) {
                return false;
            }
            transaction.stage(new Write(row, write.value()));
        }
        return true;
    }

    private @Nullable Row lockForWrite(Key key) {
        Row row = use(key, false);
        if (row != null) {
            notBefore = Math.max(notBefore, row.rts() + 1);
        }
        return row;
    }

    private @Nullable Row use(Key key, boolean shared) {
        Row row = lock(key, shared);
        Stretch stretch = request.stretch();
        if (row != null && stretch != null && !transaction.use(row, stretch)) {
            refuse(new Reply.Refused(
                    Cause.BRANCH_MISUSED,
                    "Two parts of the transaction used " + key
                            + " at the same time. Make the calls one after another."));
            return null;
        }
        return row;
    }

    private Version read(Row row) {
        Version version = row.newest();
        notBefore = Math.max(notBefore, version.wts());
        return version;
    }

    private void add(@Nullable Key key, Row row, byte @Nullable [] value) {
        found.add(new Reply.Found(key, value, row.rts()));
        bytes += Write.size(row, value);
    }
}
