package io.primo.internal.starter.transaction;

import io.primo.internal.core.wire.TransactionId;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one thread has to do with transactions. Between them it refers to none. */
final class ThreadState {
    @Nullable
    BoundScope current;

    /** The transaction that handed this thread its task, or within which the thread was started. */
    @Nullable
    Origin origin;

    private List<TransactionId> suspended = List.of();

    /** A variable whose new threads know the transaction within which they were started. */
    static ThreadLocal<ThreadState> perThread() {
        return new InheritableThreadLocal<>() {
            @Override
            protected ThreadState initialValue() {
                return new ThreadState();
            }

            @Override
            protected ThreadState childValue(ThreadState parent) {
                ThreadState child = new ThreadState();
                BoundScope scope = parent.open();
                child.origin = scope == null || scope.isSnapshot() ? null : Origin.startedIn(scope);
                return child;
            }
        };
    }

    /** The current attempt, unless only its listeners are left to run. */
    @Nullable
    BoundScope open() {
        BoundScope scope = current;
        return scope == null || scope.hasEnded() ? null : scope;
    }

    List<TransactionId> suspended() {
        return suspended;
    }

    BoundScope suspend() {
        BoundScope scope = Objects.requireNonNull(current);
        scope.makeWay();
        suspended = Stream.concat(
                        suspended.stream(), Stream.of(scope.transaction().id()))
                .toList();
        current = null;
        return scope;
    }

    void resume(BoundScope scope) {
        suspended = List.copyOf(suspended.subList(0, suspended.size() - 1));
        current = scope;
    }
}
