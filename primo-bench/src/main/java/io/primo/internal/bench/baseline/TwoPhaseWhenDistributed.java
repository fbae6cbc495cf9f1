package io.primo.internal.bench.baseline;

import io.primo.internal.core.client.Attempt;
import io.primo.internal.core.client.Client;
import io.primo.internal.core.client.Failure;
import io.primo.internal.core.client.Mode;
import io.primo.internal.core.client.Page;
import io.primo.internal.core.client.Transaction;
import io.primo.internal.core.key.Key;
import io.primo.internal.core.key.KeyRange;
import io.primo.internal.core.wire.Reply;
import io.primo.internal.core.wire.TransactionId;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Starts optimistic, as Primo does, but takes shared locks where Primo would take exclusive ones. */
final class TwoPhaseWhenDistributed implements SingleService {
    private final Transaction inner;
    private final Reply.Layout layout;
    private int home = -1;

    private TwoPhaseWhenDistributed(Transaction inner, Reply.Layout layout) {
        this.inner = inner;
        this.layout = layout;
    }

    static Transaction begin(Client client, Attempt attempt) {
        return attempt.mode() == Mode.OPTIMISTIC || attempt.mode() == Mode.SCOUT
                ? new TwoPhaseWhenDistributed(client.beginOwn(attempt), client.layout())
                : Variant.twoPhase(client, attempt, attempt.age());
    }

    @Override
    public CompletableFuture<byte @Nullable []> read(Key key) {
        touch(layout.nodeOf(key));
        return inner.read(key);
    }

    @Override
    public CompletableFuture<List<byte @Nullable []>> readAll(List<Key> keys) {
        keys.forEach(key -> touch(layout.nodeOf(key)));
        return inner.readAll(keys);
    }

    @Override
    public CompletableFuture<Page> scan(KeyRange range, int limit, boolean descending) {
        int partition = range.onlyPartition(layout.partitions());
        if (partition < 0) {
            inner.shareLocks();
        } else {
            touch(layout.leaders().get(partition));
        }
        return inner.scan(range, limit, descending);
    }

    @Override
    public void write(Key key, byte @Nullable [] value) {
        touch(layout.nodeOf(key));
        inner.write(key, value);
    }

    private void touch(int node) {
        if (home < 0) {
            home = node;
        } else if (home != node) {
            inner.shareLocks();
        }
    }

    @Override
    public TransactionId id() {
        return inner.id();
    }

    @Override
    public void shareLocks() {
        inner.shareLocks();
    }

    @Override
    public void requireCatalog(long version) {
        inner.requireCatalog(version);
    }

    @Override
    public void raiseCatalog(long version) {
        inner.raiseCatalog(version);
    }

    @Override
    public CompletableFuture<Void> commit() {
        return inner.commit();
    }

    @Override
    public CompletableFuture<Void> rollback() {
        return inner.rollback();
    }

    @Override
    public void abort() {
        inner.abort();
    }

    @Override
    public void fail(Failure failure) {
        inner.fail(failure);
    }

    @Override
    public @Nullable Failure failure() {
        return inner.failure();
    }

    @Override
    public Footprint footprint() {
        return inner.footprint();
    }
}
