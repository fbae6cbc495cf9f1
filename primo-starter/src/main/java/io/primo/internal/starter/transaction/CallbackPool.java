package io.primo.internal.starter.transaction;

import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Runs the application's code that follows a commit wait, which must stay off the threads of the network and the node. */
final class CallbackPool implements Executor, AutoCloseable {
    /** Threads that stand in for those which wait for Primo. */
    private static final int SPARE_THREADS = 256;

    private final ForkJoinPool pool;
    private final @Nullable Executor virtual;

    CallbackPool(int threads) {
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        AtomicInteger count = new AtomicInteger();
        ForkJoinPool.ForkJoinWorkerThreadFactory factory = owner -> {
            Worker worker = new Worker(owner);
            worker.setName("primo-callback-" + count.incrementAndGet());
            worker.setContextClassLoader(loader);
            return worker;
        };
        pool = new ForkJoinPool(
                threads, factory, null, true, 0, threads + SPARE_THREADS, 1, full -> true, 1, TimeUnit.MINUTES);
        ThreadFactory virtualThreads = VirtualThreads.factory("primo-callback");
        virtual = virtualThreads == null
                ? null
                : new TaskRelay(task -> {
                    Thread thread = virtualThreads.newThread(task);
                    thread.setContextClassLoader(loader);
                    thread.start();
                });
    }

    /** For the rest of a call that this thread makes. A further attempt blocks at each read, which costs a virtual one less. */
    Executor likeCurrentThread() {
        return virtual != null && VirtualThreads.isCurrent() ? virtual : this;
    }

    static boolean ownsCurrentThread() {
        return Thread.currentThread() instanceof Worker;
    }

    @Override
    public void execute(Runnable task) {
        try {
            pool.execute(task);
        } catch (RejectedExecutionException e) {
            // The application is stopping, and a caller still waits for this task.
            new Thread(task, "primo-callback-last").start();
        }
    }

    @Override
    public void close() {
        pool.shutdown();
    }

    private static final class Worker extends ForkJoinWorkerThread {
        Worker(ForkJoinPool pool) {
            super(pool);
        }
    }
}
