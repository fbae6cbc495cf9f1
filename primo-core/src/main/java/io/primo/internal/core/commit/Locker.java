package io.primo.internal.core.commit;

import io.primo.internal.core.key.Key;
import io.primo.internal.core.key.KeyRange;
import io.primo.internal.core.lock.Verdict;
import io.primo.internal.core.lock.Waiter;
import io.primo.internal.core.store.Row;
import io.primo.internal.core.wire.Cause;
import io.primo.internal.core.wire.Reply;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A request that takes locks one after another, and never blocks a thread. When a lock is not to be had at once, {@link
 * #run} returns, and is called again by whoever frees the lock. So it keeps its place in fields, and must touch none of
 * them after a step has said that it cannot go on.
 */
abstract class Locker implements Waiter {
    final Transactions transactions;
    final OpenTransaction transaction;
    final CompletableFuture<Reply> reply = new CompletableFuture<>();
    private final boolean patient;
    private @Nullable Key wanted;
    private volatile boolean watching;

    Locker(Transactions transactions, OpenTransaction transaction, boolean patient) {
        this.transactions = transactions;
        this.transaction = transaction;
        this.patient = patient;
    }

    abstract void run();

    @Override
    public final void resume() {
        transactions.endWait(transaction);
        proceed();
    }

    final void proceed() {
        if (transaction.isOpen()) {
            run();
        } else {
            reply.complete(transaction.ending());
        }
    }

    @Override
    public final void die() {
        transactions.endWait(transaction);
        refuse(conflict(Objects.requireNonNull(wanted), "is locked by an older transaction"));
    }

    /** The locked row, or null if the request cannot go on now. It must then go on with this key, before any other. */
    final @Nullable Row lock(Key key, boolean shared) {
        boolean resumed = wanted != null;
        if (resumed && !key.equals(wanted)) {
            throw new IllegalStateException("A request went on with " + key + ", and had waited for " + wanted + ".");
        }
        wanted = key;
        Row row;
        Verdict verdict;
        do {
            row = transactions.store.findOrAdd(key);
            verdict = row.lock(transaction, shared, isPatient(), this);
        } while (verdict == Verdict.GONE);
        if (verdict == Verdict.ENDED) {
            transactions.store.dropIfVacant(row);
        }
        if (!proceeds(verdict, key)) {
            return null;
        }
        if (!shared && (verdict == Verdict.GRANTED || resumed) && row.isAbsent()) {
            // An install cannot refuse, so the right to insert is settled now.
            if (!proceeds(transactions.ranges.admit(transaction, key, this), key)) {
                return null;
            }
            row.extend(transactions.store.absentRts());
        }
        wanted = null;
        return row;
    }

    final boolean lockRange(KeyRange range, boolean shared) {
        return proceeds(transactions.ranges.lock(transaction, range, shared, isPatient(), this), range.from());
    }

    /** Only the home ends a transaction; elsewhere its locks stay until the application releases them. */
    final void refuse(Reply.Refused refusal) {
        if (transactions.isHomeOf(transaction)) {
            transactions.abort(transaction, refusal);
        } else {
            transactions.activity.aborted(refusal.cause());
        }
        reply.complete(refusal);
    }

    final Reply.Refused conflict(Key key, String what) {
        transactions.activity.hotRows().conflict(key, true);
        return new Reply.Refused(Cause.CONFLICT, key + " " + what + ".");
    }

    final boolean isPatient() {
        return patient && transaction.holdsNothing();
    }

    private boolean proceeds(Verdict verdict, Key key) {
        switch (verdict) {
            case GRANTED, HELD -> {
                return true;
            }
            case WAIT -> {
                transactions.beginWait(transaction, key);
                watchForAbort();
            }
            case DIE -> refuse(conflict(key, "is locked by an older transaction"));
            case HELD_BY_PARENT ->
                refuse(new Reply.Refused(
                        Cause.PARENT_HOLDS_LOCK,
                        key + " is locked by a transaction that is suspended until this one ends. Use the row in only"
                                + " one of the two, or let the inner one join the outer."));
            default -> reply.complete(transaction.ending());
        }
        return false;
    }

    private void watchForAbort() {
        if (!watching) {
            watching = true;
            transaction.whenReleased(() -> {
                if (transaction.isAborted()) {
                    if (transaction.isWaiting()) {
                        transactions.endWait(transaction);
                    }
                    reply.complete(transaction.ending());
                }
            });
        }
    }
}
