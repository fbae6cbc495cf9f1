package io.primo.internal.starter.transaction;

import io.github.resilience4j.retry.Retry;
import io.primo.internal.core.client.Attempt;
import io.primo.internal.core.client.Failure;
import io.primo.internal.core.client.Mode;
import io.primo.internal.core.client.Transaction;
import io.primo.internal.core.wire.Cause;
import io.primo.internal.core.wire.TransactionId;
import java.time.Duration;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.interceptor.TransactionAttribute;

/** One call of transactional work, through all its attempts. It is also the definition that the manager is given. */
final class Call implements TransactionAttribute {

    /** Who began the transaction, which decides how it ends. */
    enum Kind {
        /** An annotated method or the template: the thread waits for the outcome, and retries. */
        BLOCKING,
        /** Like {@link #BLOCKING}, for work that did not ask for a transaction, such as a repository call. */
        IMPLICIT,
        /** Spring only lets go of the thread; the commit, or the end of the branch, is sent afterwards. */
        DEFERRED,
        /** Somebody else's use of the manager. Nothing retries, so failures are thrown. */
        FOREIGN
    }

    private static final int MANY_ATTEMPTS = 10;

    final Plan plan;
    final Kind kind;
    final long deadline;
    final ReadAhead readAhead = new ReadAhead();
    Watch watch = Watch.NONE;

    private final ModeChooser chooser;
    private final long age = System.currentTimeMillis();
    private @Nullable Map<Backoff.Loss, Retry.AsyncContext<Object>> counts;
    private @Nullable List<TransactionId> parents;
    private @Nullable BoundScope scope;
    private @Nullable Transaction branch;
    private @Nullable Failure lost;

    private Mode mode = Mode.SNAPSHOT;
    private boolean locksFirst;
    private boolean spareAttempts;
    private int attempts;
    private int conflicts;

    Call(Plan plan, ModeChooser chooser, Kind kind, Duration defaultTimeout) {
        this.plan = plan;
        this.chooser = chooser;
        this.kind = kind;
        this.deadline = System.nanoTime()
                + Objects.requireNonNullElse(plan.timeout(), defaultTimeout).toNanos();
    }

    /** Has every attempt lock from its first read. */
    Call lockingFirst(boolean value) {
        locksFirst = value;
        return this;
    }

    /** Tells it that lost attempts are followed by others, and by how many. */
    Call retriedBy(Backoff backoff) {
        spareAttempts = backoff.allowed(plan.maxAttempts()) >= MANY_ATTEMPTS;
        return this;
    }

    /** Makes this the one run of a branch that has been joined. */
    Call joining(Transaction joined) {
        branch = joined;
        return this;
    }

    BoundScope begin(ClusterGate gate, ThreadState thread) {
        Transaction transaction = branch;
        if (transaction == null) {
            // A later attempt may run on another thread, while the same parents wait for it.
            if (parents == null) {
                parents = thread.suspended();
            }
            gate.pass(deadline, followsClusterLoss());
            long now = System.nanoTime();
            mode = plan.readOnly()
                    ? Mode.SNAPSHOT
                    : locksFirst ? Mode.LOCKING : chooser.choose(plan.protocol(), conflicts, spareAttempts, now);
            if (attempts == 0) {
                chooser.beganFirst(mode);
            }
            transaction = gate.client()
                    .begin(new Attempt(
                            mode,
                            age,
                            deadline - now,
                            parents,
                            gate.client().labels().of(plan.name())));
        }
        attempts++;
        readAhead.beginAttempt();
        scope = new BoundScope(this, transaction, thread);
        watch.enter(transaction.id());
        return scope;
    }

    BoundScope scope() {
        return Objects.requireNonNull(scope);
    }

    boolean followsClusterLoss() {
        return lost != null && Backoff.Loss.of(lost.reason()) == Backoff.Loss.CLUSTER;
    }

    /** Feeds the statistics with an attempt that has ended. */
    void learn(BoundScope ended) {
        if (mode == Mode.SNAPSHOT) {
            return;
        }
        Failure failure = ended.failure();
        if (attempts == 1 && failure != null && failure.reason() == Cause.CONFLICT) {
            chooser.lostFirst(mode, System.nanoTime());
        }
        if (failure == null && ended.wantsCommit()) {
            chooser.committed(ended.transaction().footprint(), ended.trail.isBrisk());
        }
    }

    /**
     * The nanoseconds to pause before the next attempt.
     *
     * @param thrown what the work threw in the lost attempt
     * @throws RuntimeException if the attempts or the time are spent
     */
    long pauseAfter(Failure failure, @Nullable Throwable thrown, Backoff backoff) {
        lost = failure;
        Backoff.Loss loss = Backoff.Loss.of(failure.reason());
        if (loss == Backoff.Loss.CONFLICT) {
            conflicts++;
            // An inner transaction must not guess at rows that its parents may hold.
            if (spareAttempts && scope != null && parents != null && parents.isEmpty()) {
                readAhead.learn(scope.trail);
            }
        }
        if (counts == null) {
            counts = new EnumMap<>(Backoff.Loss.class);
        }
        long pause = counts.computeIfAbsent(loss, each -> backoff.count(each, plan.maxAttempts()))
                .onError(failure);
        if (pause < 0) {
            throw Failures.attemptsSpent(plan.name(), attempts, failure, thrown);
        }
        if (deadline - System.nanoTime() <= pause) {
            throw Failures.timeSpent(plan.name(), failure);
        }
        watch.retrying(failure);
        return pause;
    }

    @Override
    public int getPropagationBehavior() {
        return plan.propagation().value();
    }

    @Override
    public boolean isReadOnly() {
        return plan.readOnly();
    }

    @Override
    public String getName() {
        return plan.name();
    }

    @Override
    public @Nullable String getQualifier() {
        return null;
    }

    @Override
    public Collection<String> getLabels() {
        return List.of();
    }

    @Override
    public boolean rollbackOn(Throwable thrown) {
        return plan.rollsBack().test(thrown);
    }
}
