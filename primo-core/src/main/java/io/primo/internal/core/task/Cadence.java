package io.primo.internal.core.task;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;

/**
 * The least time between two appends of one kind.
 *
 * <p>An append takes the processor time of dozens of transactions, whatever it holds. So while the processors are busy and
 * many callers wait, who would be queueing for them anyway, the interval stretches. It goes by the waiters, and not by the
 * processors alone: a few callers that block gain nothing from a long interval, and leave the processors idle during it.
 */
public record Cadence(Duration least, IntSupplier waiters, BooleanSupplier processorsBusy) {
    private static final long NANOS_A_WAITER = TimeUnit.MICROSECONDS.toNanos(100);
    private static final long LONGEST_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final int FEW = 64;

    long nanos() {
        int count = waiters.getAsInt();
        // In proportion throughout, callers that block would gain nothing from being more.
        double weight = Math.min(count, Math.sqrt((double) FEW * count));
        long stretched = Math.min(LONGEST_NANOS, (long) (NANOS_A_WAITER * weight));
        return stretched > least.toNanos() && processorsBusy.getAsBoolean() ? stretched : least.toNanos();
    }
}
