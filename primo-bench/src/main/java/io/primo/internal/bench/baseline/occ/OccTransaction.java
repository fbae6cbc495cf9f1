package io.primo.internal.bench.baseline.occ;

import io.primo.internal.bench.baseline.Gather;
import io.primo.internal.bench.baseline.Message;
import io.primo.internal.bench.baseline.SingleService;
import io.primo.internal.core.client.Attempt;
import io.primo.internal.core.client.Failure;
import io.primo.internal.core.client.Mode;
import io.primo.internal.core.client.Page;
import io.primo.internal.core.client.Pages;
import io.primo.internal.core.key.Key;
import io.primo.internal.core.key.KeyRange;
import io.primo.internal.core.task.Scope;
import io.primo.internal.core.wire.Catalog;
import io.primo.internal.core.wire.Cause;
import io.primo.internal.core.wire.Claimant;
import io.primo.internal.core.wire.Reply;
import io.primo.internal.core.wire.Request;
import io.primo.internal.core.wire.Selection;
import io.primo.internal.core.wire.TransactionId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One attempt under Silo or Sundial, in the application. Reads take no lock anywhere, and the home coordinates the commit.
 *
 * <p>Sundial's write locks cost no message of their own: each rides on the next read at its node, or else on the commit.
 * A transaction that is still on one node and not known to be contended leaves them all to the commit, as Primo does.
 */
final class OccTransaction implements SingleService {
    private static final Failure CHANGED = new Failure(Cause.CONFLICT, "A row changed while the transaction ran.");

    private final OccClient shared;
    private final TransactionId id;
    private final Attempt attempt;
    private final Reply.Layout layout;

    /** In the order of their first use, so the home is first. */
    private final List<Accesses> nodes = new CopyOnWriteArrayList<>();

    private final List<Key> cached = new ArrayList<>(0);
    private volatile @Nullable Failure failure;
    private volatile boolean deciding;
    private long notBefore;

    OccTransaction(OccClient shared, TransactionId id, Attempt attempt) {
        this.shared = shared;
        this.id = id;
        this.attempt = attempt;
        this.layout = shared.client.layout();
    }

    @Override
    public TransactionId id() {
        return id;
    }

    @Override
    public CompletableFuture<byte @Nullable []> read(Key key) {
        CompletableFuture<byte @Nullable []> result = new CompletableFuture<>();
        Accesses node = at(layout.nodeOf(key));
        if (hasFailed(result)) {
            return result;
        }
        if (knows(node, key)) {
            result.complete(valueOf(node, key));
        } else {
            Scope.onCompletion(fetch(node, new Selection.Keys(List.of(key))), reply -> {
                absorb(node, List.of(key), reply);
                if (!hasFailed(result)) {
                    result.complete(valueOf(node, key));
                }
            });
        }
        return result;
    }

    @Override
    public CompletableFuture<List<byte @Nullable []>> readAll(List<Key> keys) {
        CompletableFuture<List<byte @Nullable []>> result = new CompletableFuture<>();
        readMissing(keys, result);
        return result;
    }

    @Override
    public CompletableFuture<Page> scan(KeyRange range, int limit, boolean descending) {
        CompletableFuture<Page> result = new CompletableFuture<>();
        if (hasFailed(result) || range.isEmpty() || limit < 1) {
            result.complete(new Page(List.of(), range.isEmpty() ? null : range));
            return result;
        }
        Selection.Range scan = new Selection.Range(range, limit, descending);
        int partition = range.onlyPartition(layout.partitions());
        List<Accesses> asked = partition < 0
                ? IntStream.range(0, layout.nodes().size()).mapToObj(this::at).toList()
                : List.of(at(layout.leaders().get(partition)));
        fetchAll(asked, node -> scan, replies -> {
            List<Reply.Rows> pages = new ArrayList<>();
            for (int i = 0; i < asked.size(); i++) {
                Reply.Rows rows = absorb(asked.get(i), null, replies.get(i));
                if (rows != null) {
                    asked.get(i).sawRange(Pages.covered(scan, rows), rows.rows().size());
                    pages.add(rows);
                }
            }
            if (!hasFailed(result)) {
                result.complete(Pages.merge(
                        scan,
                        pages,
                        known -> asked.stream()
                                .flatMap(node -> node.writesIn(known))
                                .toList()));
            }
        });
        return result;
    }

    @Override
    public void write(Key key, byte @Nullable [] value) {
        Failure earlier = failure;
        if (earlier != null) {
            throw earlier;
        }
        Accesses node = at(layout.nodeOf(key));
        node.write(key, value);
        if (usesLeases(node)) {
            shared.cache.written(key);
        }
    }

    @Override
    public void shareLocks() {
        // Reads take no locks.
    }

    @Override
    public void requireCatalog(long version) {
        // No index is added while a benchmark runs, so the baselines are spared the check.
    }

    @Override
    public void raiseCatalog(long version) {
        for (int partition = 0; partition < layout.partitions(); partition++) {
            write(Catalog.key(partition), Catalog.encode(version));
        }
    }

    @Override
    public CompletableFuture<Void> commit() {
        return decide(true);
    }

    @Override
    public CompletableFuture<Void> rollback() {
        release();
        return decide(false);
    }

    @Override
    public void abort() {
        fail(new Failure(Cause.ABORTED, "The application gave the transaction up."));
    }

    @Override
    public void fail(Failure cause) {
        if (!deciding && failure == null) {
            failure = cause;
            release();
        }
    }

    @Override
    public @Nullable Failure failure() {
        return failure;
    }

    @Override
    public Footprint footprint() {
        int reads = 0;
        int writes = 0;
        for (Accesses node : nodes) {
            reads += node.reads();
            writes += node.writes();
        }
        return new Footprint(reads, writes, nodes.size());
    }

    private CompletableFuture<Void> decide(boolean keepWrites) {
        CompletableFuture<Void> result = new CompletableFuture<>();
        if (hasFailed(result) || nodes.isEmpty()) {
            result.complete(null);
            return result;
        }
        deciding = true;
        List<Message.Part> parts = new ArrayList<>(nodes.size());
        nodes.forEach(node -> parts.add(node.part(keepWrites)));
        Scope.onCompletion(call(nodes.get(0), new Message.Commit(claimant(), parts, notBefore)), reply -> {
            if (reply == Reply.Word.COMMITTED) {
                result.complete(null);
                return;
            }
            Failure refused = Failure.of(reply);
            failure = refused.reason() == Cause.CONFLICT
                    ? refused
                    : new Failure(Cause.UNKNOWN_OUTCOME, "A baseline does not recover. " + refused.getMessage());
            hasFailed(result);
        });
        return result;
    }

    /** Asks again for as long as the answers stop short of the last key. */
    private void readMissing(List<Key> keys, CompletableFuture<List<byte @Nullable []>> result) {
        if (hasFailed(result)) {
            return;
        }
        Map<Accesses, List<Key>> missing = new LinkedHashMap<>();
        List<byte @Nullable []> values = new ArrayList<>(keys.size());
        for (Key key : keys) {
            Accesses node = at(layout.nodeOf(key));
            if (knows(node, key)) {
                values.add(valueOf(node, key));
            } else {
                missing.computeIfAbsent(node, each -> new ArrayList<>()).add(key);
            }
        }
        if (missing.isEmpty()) {
            result.complete(values);
            return;
        }
        List<Accesses> asked = List.copyOf(missing.keySet());
        fetchAll(asked, node -> new Selection.Keys(Objects.requireNonNull(missing.get(node))), replies -> {
            for (int i = 0; i < asked.size(); i++) {
                absorb(asked.get(i), missing.get(asked.get(i)), replies.get(i));
            }
            readMissing(keys, result);
        });
    }

    private boolean knows(Accesses node, Key key) {
        if (node.slot(key) != null) {
            return true;
        }
        RowCache.Copy copy = usesLeases(node) ? shared.cache.find(key) : null;
        if (copy != null) {
            node.saw(key, copy.found(), copy.lease());
            notBefore = Math.max(notBefore, copy.found().stamp());
            cached.add(key);
        }
        return copy != null;
    }

    private void fetchAll(List<Accesses> asked, Function<Accesses, Selection> selection, Consumer<List<Reply>> then) {
        Gather replies = new Gather(asked.size(), then);
        for (int i = 0; i < asked.size(); i++) {
            Scope.onCompletion(fetch(asked.get(i), selection.apply(asked.get(i))), replies.slot(i));
        }
    }

    private CompletableFuture<Reply> fetch(Accesses node, Selection selection) {
        boolean locks = shared.rules == Rules.SUNDIAL
                && (nodes.size() > 1 || attempt.mode() == Mode.LOCKING || attempt.mode() == Mode.TWO_PHASE);
        List<Message.Update> claims = locks ? node.takeClaims() : List.of();
        return claims.isEmpty() && !usesLeases(node)
                ? shared.client.connection(node.node).call(new Request.Read(layout.term(), selection))
                : call(node, new Message.Fetch(claimant(), claims, selection));
    }

    /** Takes in the rows of a reply, or fails the attempt. A range's rows bring their own keys. */
    private Reply.@Nullable Rows absorb(Accesses node, @Nullable List<Key> keys, Reply reply) {
        Message.Fetched fetched = (Message.Fetched) Message.in(reply);
        if (failure != null) {
            // The release may have overtaken this request.
            release();
            return null;
        }
        if (!((fetched == null ? reply : fetched.rows()) instanceof Reply.Rows rows)) {
            fail(Failure.of(reply));
            return null;
        }
        notBefore = Math.max(notBefore, rows.stamp());
        long lease = fetched == null ? 0 : fetched.lease();
        for (int i = 0; i < rows.rows().size(); i++) {
            Reply.Found found = rows.rows().get(i);
            Key key = keys == null ? Objects.requireNonNull(found.key()) : keys.get(i);
            if (!node.saw(key, found, lease)) {
                fail(CHANGED);
            } else if (keys != null && usesLeases(node)) {
                shared.cache.fetched(key, found, lease);
            }
        }
        return rows;
    }

    /** The home's rows are validated there in any case. */
    private boolean usesLeases(Accesses node) {
        return shared.rules == Rules.SUNDIAL && node.node != nodes.get(0).node;
    }

    private Accesses at(int index) {
        for (int i = 0; i < nodes.size(); i++) {
            if (nodes.get(i).node == index) {
                return nodes.get(i);
            }
        }
        Accesses node = new Accesses(index);
        nodes.add(node);
        return node;
    }

    private static byte @Nullable [] valueOf(Accesses node, Key key) {
        return Objects.requireNonNull(node.slot(key)).value;
    }

    private boolean hasFailed(CompletableFuture<?> operation) {
        Failure cause = failure;
        if (cause != null) {
            cached.forEach(shared.cache::drop);
            operation.completeExceptionally(cause);
        }
        return cause != null;
    }

    private void release() {
        for (Accesses node : nodes) {
            if (node.mayHoldLocks()) {
                shared.client.connection(node.node).tell(new Message.Abort(id).asRequest(layout.term()));
            }
        }
    }

    private CompletableFuture<Reply> call(Accesses node, Message message) {
        return shared.client.connection(node.node).call(message.asRequest(layout.term()));
    }

    private Claimant claimant() {
        return new Claimant(id, attempt.age(), nodes.get(0).node, 0, attempt.parents());
    }
}
