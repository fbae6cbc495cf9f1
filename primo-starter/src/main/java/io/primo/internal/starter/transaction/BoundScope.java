package io.primo.internal.starter.transaction;

import io.primo.internal.core.client.BranchTicket;
import io.primo.internal.core.client.Failure;
import io.primo.internal.core.client.Page;
import io.primo.internal.core.client.Transaction;
import io.primo.internal.core.key.Key;
import io.primo.internal.core.key.KeyRange;
import io.primo.internal.core.wire.Cause;
import io.primo.transaction.Protocol;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationUtils;

/** An attempt and the thread that runs it. */
final class BoundScope implements Scope {
    final Call call;
    final Trail trail = new Trail(System.nanoTime());

    private final Transaction transaction;
    private final Thread thread = Thread.currentThread();
    private @Nullable Map<Class<?>, Object> attachments;
    private List<TransactionSynchronization> synchronizations = List.of();

    private @Nullable String readOnlyWork;
    private @Nullable Origin uncheckedOrigin;
    private @Nullable Throwable forgiven;
    private @Nullable Failure failure;
    private boolean failureReported;
    private boolean rollbackOnly;
    private boolean wantsCommit;
    private volatile boolean ended;

    BoundScope(Call call, Transaction transaction, ThreadState state) {
        this.call = call;
        this.transaction = transaction;
        this.readOnlyWork = call.plan.readOnly() ? call.plan.name() : null;
        this.uncheckedOrigin = call.plan.standsApart() ? null : state.origin;
    }

    @Override
    public Transaction transaction() {
        return transaction;
    }

    @Override
    public <T extends @Nullable Object> T await(CompletableFuture<T> future) {
        boolean waits = !future.isDone();
        Failure refusal = Waiting.failureOf(future, transaction);
        if (waits) {
            trail.resume(System.nanoTime());
        }
        if (refusal != null) {
            throw report(refusal);
        }
        return future.join();
    }

    @Override
    public byte @Nullable [] read(Key key) {
        beginRead(List.of(key));
        return await(transaction.read(key));
    }

    @Override
    public List<byte @Nullable []> readAll(List<Key> keys) {
        beginRead(keys);
        return await(transaction.readAll(keys));
    }

    @Override
    public Page scan(KeyRange range, int limit, boolean descending) {
        requireUsable();
        trail.end();
        return await(transaction.scan(range, limit, descending));
    }

    @Override
    public void write(Key key, byte @Nullable [] value) {
        requireUsable();
        checkOrigin();
        if (readOnlyWork != null) {
            transaction.fail(new Failure(
                    Cause.READ_ONLY,
                    readOnlyWork + " is read-only, and cannot write " + key + ". Remove readOnly, or the write."));
        }
        try {
            transaction.write(key, value);
        } catch (Failure refusal) {
            throw report(refusal);
        }
    }

    @Override
    public boolean isReadOnly() {
        return readOnlyWork != null;
    }

    @Override
    public boolean mayShareLocks() {
        return call.plan.protocol() == Protocol.AUTO;
    }

    @Override
    public void setRollbackOnly() {
        rollbackOnly = true;
    }

    @Override
    public <A> A attachment(Class<A> type, Supplier<? extends A> factory) {
        if (attachments == null) {
            attachments = new IdentityHashMap<>(4);
        }
        Object found = attachments.get(type);
        if (found == null) {
            found = factory.get();
            attachments.put(type, found);
        }
        return type.cast(found);
    }

    String name() {
        return call.plan.name();
    }

    @Override
    public boolean isSnapshot() {
        return call.plan.readOnly();
    }

    boolean isRollbackOnly() {
        return rollbackOnly;
    }

    /** Forbids writes in the name of some work, or with null allows them. Returns what held before. */
    @Nullable
    String readOnlyFor(@Nullable String work) {
        String before = readOnlyWork;
        readOnlyWork = work;
        return before;
    }

    /** Remembers an exception that a method's rules let pass without a rollback. */
    void forgive(Throwable thrown) {
        forgiven = thrown;
    }

    @SuppressWarnings("ReferenceEquality")
    boolean hasForgiven(Throwable thrown) {
        // The servlet stack wraps what passes through it.
        return forgiven != null && (thrown == forgiven || thrown.getCause() == forgiven);
    }

    BranchTicket openBranch(boolean awaited) {
        requireUsable();
        if (!isReadOnly()) {
            checkOrigin();
        }
        makeWay();
        return await(awaited ? transaction.openAwaitedBranch() : transaction.openBranch());
    }

    /** To be called before the attempt waits for an inner transaction or for another service. */
    void makeWay() {
        trail.end();
        if (!ended && call.readAhead.standsInTheWay()) {
            Failure lost = new Failure(Cause.CONFLICT, "It had read ahead, and then took another path.");
            transaction.fail(lost);
            throw report(lost);
        }
    }

    /** Takes note of a failure that the application is about to see. */
    RuntimeException report(Failure refusal) {
        failureReported = true;
        return refusal.reason().retryable() && call.kind != Call.Kind.FOREIGN
                ? new Failures.AttemptLostException(refusal)
                : Failures.translate(refusal);
    }

    /** Closes the attempt to the application's code. */
    void end(boolean commit) {
        trail.reach(System.nanoTime());
        wantsCommit = commit;
        ended = true;
    }

    boolean hasEnded() {
        return ended;
    }

    boolean wantsCommit() {
        return wantsCommit;
    }

    CompletableFuture<Void> decide() {
        call.watch.deciding();
        return wantsCommit ? transaction.commit() : transaction.rollback();
    }

    void settle(@Nullable Failure outcome) {
        failure = outcome;
        call.watch.settled(wantsCommit, outcome);
    }

    /** Why the attempt could neither commit nor roll back in good order. */
    @Nullable
    Failure failure() {
        return failure;
    }

    boolean isFailureReported() {
        return failureReported;
    }

    /** Takes over Spring's callbacks for the time after the end, so that they go by the true outcome. */
    void keep(List<TransactionSynchronization> taken) {
        synchronizations = taken;
    }

    boolean hasListeners() {
        return !synchronizations.isEmpty();
    }

    void notifyListeners() {
        if (failure != null && failure.reason() == Cause.UNKNOWN_OUTCOME && wantsCommit) {
            notifyListeners(TransactionSynchronization.STATUS_UNKNOWN);
        } else {
            notifyListeners(
                    failure == null && wantsCommit
                            ? TransactionSynchronization.STATUS_COMMITTED
                            : TransactionSynchronization.STATUS_ROLLED_BACK);
        }
    }

    void notifyListeners(int status) {
        try {
            if (status == TransactionSynchronization.STATUS_COMMITTED) {
                TransactionSynchronizationUtils.invokeAfterCommit(synchronizations);
            }
        } finally {
            TransactionSynchronizationUtils.invokeAfterCompletion(synchronizations, status);
        }
    }

    private void beginRead(List<Key> keys) {
        requireUsable();
        trail.read(keys, System.nanoTime());
        List<Key> ahead = call.readAhead.before(keys);
        if (!ahead.isEmpty()) {
            await(transaction.readAll(ahead));
            call.readAhead.fetched();
            trail.resume(System.nanoTime());
        }
    }

    private void checkOrigin() {
        if (uncheckedOrigin != null) {
            uncheckedOrigin.check(name(), call.kind != Call.Kind.IMPLICIT);
            uncheckedOrigin = null;
        }
    }

    private void requireUsable() {
        if (ended || Thread.currentThread() != thread) {
            throw new IllegalTransactionStateException("The transaction of " + name()
                    + (ended ? " has ended" : " belongs to the thread " + thread.getName())
                    + ". Use what it returned, such as a stream, within the method and on its thread.");
        }
    }
}
