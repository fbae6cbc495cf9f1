package io.primo.internal.starter.transaction;

import io.primo.internal.core.client.Client;
import io.primo.internal.core.client.Failure;
import io.primo.internal.core.key.Key;
import io.primo.internal.core.wire.Cause;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.Propagation;

/**
 * Runs work until an attempt holds. It goes by the failure that the attempt recorded, never by the exception that came
 * out: the application may have caught or wrapped that.
 */
public final class TransactionRunner implements Transactions, AutoCloseable {
    private static final Plan LONE_READ = Plan.of("A read", true, Propagation.REQUIRES_NEW);
    private static final ModeChooser NO_CHOICE = new ModeChooser();

    final ThreadLocal<ThreadState> threads;
    final ClusterGate gate;
    final Boundary boundary;
    final CallbackPool callbacks;

    private final PrimoTransactionManager manager;
    private final Backoff backoff;
    private final Duration defaultTimeout;
    private final List<Runnable> catalogListeners = new CopyOnWriteArrayList<>();

    public TransactionRunner(Client client, TransactionProperties properties, HandOffs handOffs) {
        threads = handOffs.threads;
        defaultTimeout = properties.timeout();
        gate = new ClusterGate(client);
        manager = new PrimoTransactionManager(gate, threads, defaultTimeout);
        boundary = new Boundary(manager);
        backoff = new Backoff(properties);
        callbacks = new CallbackPool(properties.callbackThreads());
    }

    public PlatformTransactionManager manager() {
        return manager;
    }

    /** Has the transactions that begin from now on watched. */
    public void watchWith(Watch.Factory watches) {
        manager.watches = watches;
    }

    /**
     * Runs the work as the plan says. What it throws is rethrown as it is, a checked exception too.
     *
     * @param locksFirst whether a new transaction locks from its first read
     */
    public <T extends @Nullable Object> T execute(Plan plan, ModeChooser chooser, boolean locksFirst, Body<T> body) {
        Call call = new Call(plan, chooser, Call.Kind.BLOCKING, defaultTimeout)
                .lockingFirst(locksFirst)
                .retriedBy(backoff);
        return run(call, threads.get(), body).<T, RuntimeException>deliver();
    }

    /** Like {@link #execute}, but a new transaction does not keep this thread for its commit or its further attempts. */
    public <T extends @Nullable Object> CompletableFuture<T> executeAsync(
            Plan plan, ModeChooser chooser, boolean locksFirst, Body<T> body) {
        Call call = new Call(plan, chooser, Call.Kind.DEFERRED, defaultTimeout)
                .lockingFirst(locksFirst)
                .retriedBy(backoff);
        return new AsyncRun<>(this, call, body).start();
    }

    /** Waits for a future that the application's code returned, as long as the current transaction may last. */
    public @Nullable Object resultOf(CompletableFuture<?> future) throws Throwable {
        if (!future.isDone()) {
            BoundScope scope = Objects.requireNonNull(threads.get().open());
            Failure late = new Failure(
                    Cause.TIMED_OUT,
                    "The future of " + scope.name() + " was not complete within the transaction's timeout.");
            CompletableFuture<@Nullable Failure> done = future.<@Nullable Failure>handle((value, thrown) -> null)
                    .completeOnTimeout(late, scope.call.deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
            if (scope.await(done) != null) {
                scope.transaction().fail(late);
                throw scope.report(late);
            }
        }
        if (future.isCompletedExceptionally()) {
            throw Waiting.thrownBy(future);
        }
        return future.join();
    }

    @Override
    public @Nullable Scope current() {
        return threads.get().open();
    }

    @Override
    public Operation operation(String name, boolean readOnly) {
        return new ImplicitOperation(Plan.of(name, readOnly, Propagation.REQUIRED));
    }

    @Override
    public byte @Nullable [] readAlone(Key key) {
        Watch watch = watch(LONE_READ, Watch.Source.IMPLICIT);
        byte[] value;
        try {
            value = readAlone(key, watch);
        } catch (RuntimeException | Error e) {
            watch.end(e);
            throw e;
        }
        watch.end(null);
        return value;
    }

    private byte @Nullable [] readAlone(Key key, Watch watch) {
        long deadline = System.nanoTime() + defaultTimeout.toNanos();
        Call retried = null;
        while (true) {
            gate.pass(deadline, retried != null);
            CompletableFuture<byte @Nullable []> read = gate.client().readAlone(key, deadline - System.nanoTime());
            Failure failure = Waiting.failureOf(read, null);
            watch.settled(true, failure);
            if (failure == null) {
                return read.join();
            }
            if (!failure.reason().retryable()) {
                throw Failures.translate(failure);
            }
            if (retried == null) {
                retried = new Call(
                        LONE_READ, NO_CHOICE, Call.Kind.IMPLICIT, Duration.ofNanos(deadline - System.nanoTime()));
                retried.watch = watch;
            }
            pause(retried.pauseAfter(failure, null, backoff));
        }
    }

    @Override
    public void onStaleCatalog(Runnable listener) {
        catalogListeners.add(listener);
    }

    @Override
    public void close() {
        callbacks.close();
    }

    Watch watch(Plan plan, Watch.Source source) {
        return manager.watches.begin(plan, source);
    }

    /** The caller's answer after an attempt that has been settled, or null if there is to be another. */
    @Nullable
    Outcome verdict(Call call, Outcome outcome) {
        BoundScope scope = call.scope();
        call.learn(scope);
        Failure failure = scope.failure();
        if (failure == null) {
            return outcome;
        }
        if (failure.reason().retryable()) {
            return null;
        }
        // An exception that follows a failure which the code has seen is its answer to that.
        // Any other may rest on reads that were never confirmed.
        return outcome.thrown() != null && scope.isFailureReported()
                ? outcome
                : outcome.overriddenBy(Failures.translate(failure));
    }

    /** Gets ready for the next attempt, and returns the nanoseconds to pause before it. Throws if there is to be none. */
    long prepareRetry(Call call, Outcome outcome) {
        Failure failure = Objects.requireNonNull(call.scope().failure());
        if (failure.reason() == Cause.STALE_CATALOG) {
            catalogListeners.forEach(Runnable::run);
        }
        return call.pauseAfter(failure, outcome.thrown(), backoff);
    }

    private Outcome run(Call call, ThreadState thread, Body<?> body) {
        if (!call.plan.beginsTransaction(thread.open() != null)) {
            return boundary.run(call, thread, body);
        }
        call.watch = watch(call.plan, call.kind == Call.Kind.IMPLICIT ? Watch.Source.IMPLICIT : Watch.Source.DECLARED);
        Outcome outcome;
        try {
            outcome = runAttempts(call, thread, body);
        } catch (RuntimeException | Error e) {
            call.watch.end(e);
            throw e;
        }
        call.watch.end(outcome.thrown());
        return outcome;
    }

    private Outcome runAttempts(Call call, ThreadState thread, Body<?> body) {
        while (true) {
            Outcome outcome = boundary.run(call, thread, body);
            Outcome verdict = verdict(call, outcome);
            if (verdict != null) {
                return verdict;
            }
            pause(prepareRetry(call, outcome));
        }
    }

    private static void pause(long nanos) {
        long until = System.nanoTime() + nanos;
        for (long left = nanos; left > 0; left = until - System.nanoTime()) {
            if (Thread.currentThread().isInterrupted()) {
                throw Failures.translate(Failures.interrupted());
            }
            LockSupport.parkNanos(left);
        }
    }

    private final class ImplicitOperation implements Operation {
        private final Plan joining;
        private final Plan apart;
        private final ModeChooser chooser = new ModeChooser();

        ImplicitOperation(Plan plan) {
            joining = plan;
            apart = plan.withPropagation(Propagation.REQUIRES_NEW);
        }

        @Override
        public <T extends @Nullable Object, E extends Throwable> T run(Work<T, E> work) throws E {
            ThreadState thread = threads.get();
            BoundScope scope = thread.open();
            return scope != null ? work.run(scope) : runAlone(joining, thread, work);
        }

        @Override
        public <T extends @Nullable Object, E extends Throwable> T runApart(Work<T, E> work) throws E {
            return runAlone(apart, threads.get(), work);
        }

        private <T extends @Nullable Object, E extends Throwable> T runAlone(
                Plan plan, ThreadState thread, Work<T, E> work) throws E {
            Call call = new Call(plan, chooser, Call.Kind.IMPLICIT, defaultTimeout);
            Body<T> body = () -> work.run(call.scope());
            return TransactionRunner.this.run(call, thread, body).<T, E>deliver();
        }
    }
}
