package io.primo.internal.starter.transaction;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Runs a burst of short tasks on a few threads, where each would otherwise get a new one. No task waits for another that
 * blocks: while any is queued, a further thread is on its way. The queue holds at most one task for each open call.
 */
final class TaskRelay implements Executor {
    private final Executor threads;
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean summoned = new AtomicBoolean();

    /** @param threads starts a thread for each task */
    TaskRelay(Executor threads) {
        this.threads = threads;
    }

    @Override
    public void execute(Runnable task) {
        tasks.add(task);
        summon();
    }

    private void summon() {
        if (!summoned.get() && summoned.compareAndSet(false, true)) {
            try {
                threads.execute(this::drain);
            } catch (RuntimeException | Error e) {
                summoned.set(false);
                throw e;
            }
        }
    }

    private void drain() {
        summoned.set(false);
        for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
            if (!tasks.isEmpty()) {
                summon();
            }
            task.run();
            // An interrupt was meant for that task alone.
            Thread.interrupted();
        }
    }
}
