package io.primo.internal.starter.transaction;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The attempts of a transaction whose caller holds a future. The first runs on the caller's thread, all else on others. */
final class AsyncRun<T extends @Nullable Object> {
    private final TransactionRunner runner;
    private final Call call;
    private final Body<T> body;
    private final Executor callbacks;
    private final CompletableFuture<T> result = new CompletableFuture<>();

    AsyncRun(TransactionRunner runner, Call call, Body<T> body) {
        this.runner = runner;
        this.call = call;
        this.body = body;
        this.callbacks = runner.callbacks.likeCurrentThread();
    }

    CompletableFuture<T> start() {
        if (call.plan.beginsTransaction(runner.threads.get().open() != null)) {
            call.watch = runner.watch(call.plan, Watch.Source.DECLARED);
        }
        attempt();
        return result;
    }

    private void attempt() {
        try {
            ThreadState thread = runner.threads.get();
            boolean begins = call.plan.beginsTransaction(thread.open() != null);
            Outcome outcome = runner.boundary.run(call, thread, body);
            if (!begins) {
                deliver(outcome);
                return;
            }
            CompletableFuture<Void> decision = call.scope().decide();
            if (decision.isDone()
                    && !decision.isCompletedExceptionally()
                    && !call.scope().hasListeners()) {
                settle(decision, outcome);
            } else {
                decision.handle((ignored, thrown) -> {
                    callbacks.execute(() -> settle(decision, outcome));
                    return null;
                });
            }
        } catch (Throwable thrown) {
            fail(thrown);
        }
    }

    private void settle(CompletableFuture<Void> decision, Outcome outcome) {
        try {
            call.scope().settle(Waiting.failureOf(decision, null));
            call.scope().notifyListeners();
            Outcome verdict = runner.verdict(call, outcome);
            if (verdict != null) {
                deliver(verdict);
            } else if (result.isCancelled()) {
                call.watch.end(null);
            } else {
                long pause = runner.prepareRetry(call, outcome);
                CompletableFuture.delayedExecutor(pause, TimeUnit.NANOSECONDS, callbacks)
                        .execute(this::attempt);
            }
        } catch (Throwable thrown) {
            fail(thrown);
        }
    }

    private void fail(Throwable thrown) {
        call.watch.end(thrown);
        result.completeExceptionally(thrown);
    }

    private void deliver(Outcome outcome) {
        Throwable thrown = outcome.thrown();
        if (thrown == null) {
            call.watch.end(null);
            result.complete(outcome.<T, RuntimeException>deliver());
        } else {
            fail(thrown);
        }
    }
}
