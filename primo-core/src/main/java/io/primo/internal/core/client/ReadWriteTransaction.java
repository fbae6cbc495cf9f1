package io.primo.internal.core.client;

import io.primo.internal.core.key.Key;
import io.primo.internal.core.wire.Catalog;
import io.primo.internal.core.wire.Cause;
import io.primo.internal.core.wire.Limits;
import io.primo.internal.core.wire.Reply;
import io.primo.internal.core.wire.Request;
import io.primo.internal.core.wire.Selection;
import io.primo.internal.core.wire.TransactionId;
import io.primo.internal.core.wire.Write;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A transaction that may write. It reads optimistically while it stays on its home, and under locks from then on. By the
 * time of the commit it holds an exclusive lock on every row that it writes elsewhere, so the home can decide alone.
 */
final class ReadWriteTransaction extends RoutedTransaction {
    private final Workspace workspace = new Workspace();
    private final LockRounds locks;
    private final boolean scout;
    /** Whether, as a scout, it has read at a second node. It can then never be decided. */
    private boolean strayed;

    private boolean locking;
    private long catalogVersion = Catalog.ANY;
    private int writes;

    ReadWriteTransaction(Work work, TransactionId id, Attempt attempt) {
        super(work, id, null);
        locks = new LockRounds(this, workspace, attempt.age(), attempt.parents(), attempt.label());
        scout = attempt.mode() == Mode.SCOUT;
        locking = !scout && attempt.mode() != Mode.OPTIMISTIC;
        if (attempt.mode() == Mode.TWO_PHASE) {
            locks.share();
        }
    }

    private ReadWriteTransaction(Work work, BranchTicket ticket) {
        super(work, ticket.claimant().id(), ticket);
        locks = new LockRounds(
                this, workspace, ticket.claimant().age(), ticket.claimant().parents(), 0);
        locks.join(ticket);
        scout = false;
        locking = true;
        workspace.addWrittenElsewhere(ticket.writtenBytes());
        if (ticket.shared()) {
            locks.share();
        }
    }

    static CompletableFuture<Transaction> join(Work work, BranchTicket ticket) {
        CompletableFuture<Transaction> result = work.start();
        if (!result.isDone()) {
            Request enter =
                    new Request.EnterBranch(work.term(), ticket.claimant().id(), ticket.branch());
            work.send(
                    ticket.claimant().home(), enter, reply -> result.complete(new ReadWriteTransaction(work, ticket)));
        }
        return result;
    }

    @Override
    void fetch(int node, Selection selection, Consumer<Reply.Rows> then) {
        if (staysOptimistic(node) || strays(selection)) {
            work.send(node, new Request.Read(work.term(), selection), reply -> {
                locks.notBefore(reply.stamp());
                then.accept(reply);
            });
        } else if (!losesAsScout()) {
            locking = true;
            locks.read(node, selection, then);
        }
    }

    @Override
    void fetch(Map<Integer, Selection> selections, Consumer<Map<Integer, Reply.Rows>> then) {
        Map.Entry<Integer, Selection> first = selections.entrySet().iterator().next();
        int node = first.getKey();
        if (staysOptimistic(node) && selections.size() == 1) {
            fetch(node, first.getValue(), reply -> then.accept(new TreeMap<>(Map.of(node, reply))));
        } else if (strays(first.getValue())) {
            Map<Integer, Request> requests = new TreeMap<>();
            selections.forEach((each, selection) -> requests.put(each, new Request.Read(work.term(), selection)));
            Map<Integer, Reply.Rows> replies = new TreeMap<>();
            work.sendAll(requests, replies, () -> then.accept(replies));
        } else if (!losesAsScout()) {
            locking = true;
            locks.read(selections, then);
        }
    }

    @Override
    Workspace.@Nullable Slot known(Key key) {
        return workspace.slot(key);
    }

    @Override
    void remember(Key key, Reply.Found found) {
        if (locking) {
            workspace.locked(key, found, !locks.isShared());
        } else if (!workspace.saw(key, found)) {
            work.fail(new Failure(Cause.CONFLICT, key + " changed while the transaction ran."));
        }
    }

    @Override
    Page scanned(Selection.Range scan, Collection<Reply.Rows> replies) {
        for (Reply.Rows reply : replies) {
            reply.rows().forEach(found -> remember(Objects.requireNonNull(found.key()), found));
            if (!locking) {
                workspace.sawRange(Pages.covered(scan, reply), reply.rows().size());
            }
        }
        return Pages.merge(scan, replies, workspace::writesIn);
    }

    @Override
    void absorb(BranchReceipt receipt) {
        receipt.nodes().forEach(work::touch);
        locks.absorb(receipt);
        requireCatalog(receipt.catalogVersion());
        workspace.addWrittenElsewhere(receipt.writtenBytes());
        workspace.forgetReads();
    }

    @Override
    public void write(Key key, byte @Nullable [] value) {
        work.requireOpen();
        Write write = new Write(key, value);
        Workspace.Slot first = workspace.write(write);
        String violation = Limits.violation(write, workspace.writtenBytes());
        if (violation != null) {
            work.fail(new Failure(Cause.TOO_LARGE, violation));
            work.requireOpen();
        }
        if (first != null) {
            writes++;
            if (first.exclusive) {
                locks.notBefore(first.rts + 1);
            } else {
                locks.needsClaim(first);
            }
        }
    }

    @Override
    public void shareLocks() {
        locking = true;
        locks.share();
    }

    @Override
    public void requireCatalog(long version) {
        catalogVersion = Math.min(catalogVersion, version);
    }

    @Override
    public void raiseCatalog(long version) {
        for (int partition = 0; partition < work.layout().partitions(); partition++) {
            write(Catalog.key(partition), Catalog.encode(version));
        }
    }

    @Override
    public CompletableFuture<Void> commit() {
        requireRoot();
        CompletableFuture<Void> result = start();
        if (result.isDone() || losesAsScout() || branchStillRuns()) {
            return result;
        }
        Failure thrown = ownException(false);
        if (thrown != null) {
            decide(false, () -> work.failDecision(thrown));
            return result;
        }
        if (!workspace.writes().isEmpty()) {
            locks.homeOr(work.layout().nodeOf(workspace.writes().get(0).key));
        }
        locks.claimAll(() -> {
            if (locks.growsFullNode()) {
                work.fail(Failure.of(Reply.Refused.MEMORY_FULL));
            } else {
                decide(true, () -> succeed(result));
            }
        });
        return result;
    }

    @Override
    public CompletableFuture<Void> rollback() {
        requireRoot();
        CompletableFuture<Void> result = start();
        if (!result.isDone() && !losesAsScout()) {
            decide(false, () -> succeed(result));
        }
        return result;
    }

    @Override
    public Footprint footprint() {
        int home = locks.home();
        return new Footprint(reads(), writes, work.touchedExcept(home).size() + (home < 0 ? 0 : 1));
    }

    @Override
    public CompletableFuture<BranchTicket> openBranch() {
        return openBranch(false);
    }

    @Override
    public CompletableFuture<BranchTicket> openAwaitedBranch() {
        return openBranch(true);
    }

    private CompletableFuture<BranchTicket> openBranch(boolean awaited) {
        CompletableFuture<BranchTicket> result = start();
        if (result.isDone() || losesAsScout()) {
            return result;
        }
        locking = true;
        locks.homeOr(
                workspace.writes().isEmpty()
                        ? (int) (work.sequence() % work.nodes())
                        : work.layout().nodeOf(workspace.writes().get(0).key));
        // A branch that is never heard of again may hold locks anywhere.
        work.releaseEverywhere();
        long stable = joined == null ? work.cluster().stable() : joined.stable();
        boolean alone = awaited && !branchRuns();
        locks.stage(() -> mint(
                result,
                stretch -> new BranchTicket(
                        work.term(),
                        locks.claimant(),
                        locks.isShared(),
                        alone && locks.isUnburdened(),
                        0,
                        homePartition(),
                        stable,
                        workspace.writtenBytes(),
                        stretch)));
        return result;
    }

    @Override
    public CompletableFuture<BranchReceipt> finishBranch(boolean threw) {
        CompletableFuture<BranchReceipt> result = start();
        CompletableFuture<BranchReceipt> receipt = orFailureReceipt(result);
        if (result.isDone() || branchStillRuns()) {
            return receipt;
        }
        Failure thrown = ownException(threw);
        Runnable finish = () -> {
            if (work.finish()) {
                long written = workspace.writtenBytes()
                        - Objects.requireNonNull(joined).writtenBytes();
                result.complete(receipt(thrown, locks.notBefore(), catalogVersion, written));
            }
        };
        if (thrown == null) {
            locks.stage(finish);
        } else {
            finish.run();
        }
        return receipt;
    }

    private boolean staysOptimistic(int node) {
        return locks.homeOr(node) == node && !locking && workspace.hasRoomForOptimism();
    }

    /** Whether a scout makes this read without a lock, although it would need one. */
    private boolean strays(Selection selection) {
        boolean readsOn = scout && !locking && selection instanceof Selection.Keys && workspace.hasRoomForOptimism();
        strayed |= readsOn;
        return readsOn;
    }

    /** Fails the attempt if it has strayed. To be asked before any lock or decision. */
    private boolean losesAsScout() {
        if (strayed) {
            work.fail(new Failure(Cause.CONFLICT, "Its rows are contended, so it first found out which ones to lock."));
        }
        return strayed;
    }

    private void decide(boolean keepWrites, Runnable then) {
        int home = locks.home();
        if (home < 0) {
            if (!work.isLate()) {
                then.run();
            }
            return;
        }
        List<Write> kept = new ArrayList<>(workspace.writes().size());
        int witness = -1;
        if (keepWrites) {
            workspace.writes().forEach(slot -> kept.add(slot.write()));
            if (spansServices()) {
                witness = homePartition();
            } else if (!kept.isEmpty()) {
                witness = kept.get(0).key().partition(work.layout().partitions());
            }
        }
        Request.Commit commit = new Request.Commit(
                work.term(),
                locks.claimant(),
                locks.isRegistered(),
                workspace.takeReadSet(),
                kept,
                work.touchedExcept(home),
                locks.notBefore(),
                keepWrites ? catalogVersion : Catalog.ANY,
                witness,
                keepWrites);
        new PendingCommit(work, commit, then).send();
    }

    private void succeed(CompletableFuture<Void> result) {
        if (work.finish()) {
            result.complete(null);
        }
    }

    /** Branches must know the witness before anybody knows what will be written. */
    private int homePartition() {
        return work.layout().leaders().indexOf(locks.home());
    }
}
