package io.primo.internal.starter.transaction;

import io.github.resilience4j.retry.Retry;
import io.github.resilience4j.retry.RetryConfig;
import io.primo.internal.core.wire.Cause;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * How often, and after what pause, a transaction is tried again. Each kind of loss has a count of its own.
 *
 * <p>Resilience4j only hands the intervals through, so they are in nanoseconds here: its own pauses cannot be shorter than
 * a millisecond.
 */
final class Backoff {
    static final int BRANCH_ATTEMPTS = 4;

    private static final Duration BRANCH_PAUSE = Duration.ofMillis(50);

    /** Why an attempt was lost. */
    enum Loss {
        CONFLICT,
        /** The cluster is changing, or busy. Only the timeout bounds these. */
        CLUSTER,
        /** Another service did not answer. */
        BRANCH;

        static Loss of(Cause cause) {
            return switch (cause) {
                case CONFLICT -> CONFLICT;
                case BRANCH_LOST -> BRANCH;
                default -> CLUSTER;
            };
        }
    }

    private record Policy(Loss loss, int attempts) {}

    private final TransactionProperties properties;
    private final Map<Policy, Retry> retries = new ConcurrentHashMap<>();

    Backoff(TransactionProperties properties) {
        this.properties = properties;
    }

    /** Starts to count one transaction's losses. {@code onError} gives the pause, or a negative number to give up. */
    Retry.AsyncContext<Object> count(Loss loss, @Nullable Integer maxAttempts) {
        int allowed = allowed(maxAttempts);
        int attempts = switch (loss) {
            case CONFLICT -> allowed;
            case CLUSTER -> Integer.MAX_VALUE;
            case BRANCH -> Math.min(allowed, BRANCH_ATTEMPTS);
        };
        return retries.computeIfAbsent(new Policy(loss, attempts), this::retry).asyncContext();
    }

    int allowed(@Nullable Integer maxAttempts) {
        return maxAttempts == null ? properties.maxAttempts() : maxAttempts;
    }

    private Retry retry(Policy policy) {
        long first = (policy.loss() == Loss.BRANCH ? BRANCH_PAUSE : properties.backoff()).toNanos();
        long longest = Math.max(first, properties.maxBackoff().toNanos());
        RetryConfig config = RetryConfig.custom()
                .maxAttempts(policy.attempts())
                .intervalBiFunction((attempt, outcome) -> {
                    double mean = Math.min(Math.scalb((double) first, attempt - 1), (double) longest);
                    return (long) (mean * ThreadLocalRandom.current().nextDouble(0.5, 1.5));
                })
                .build();
        return Retry.of("primo-" + policy.loss(), config);
    }
}
