package io.primo.internal.starter.transaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class TaskRelayTest {
    private final Queue<Runnable> threads = new ArrayDeque<>();
    private final TaskRelay relay = new TaskRelay(threads::add);
    private final List<Object> seen = new ArrayList<>();

    @Test
    void burstTakesOneThreadAndOneInReserve() {
        IntStream.range(0, 100).forEach(i -> relay.execute(() -> seen.add(i)));
        threads.remove().run();

        assertThat(seen).hasSize(100);
        assertThat(threads).hasSize(1);
    }

    @Test
    void failureOrInterruptOfOneTaskSparesTheNext() {
        relay.execute(() -> {
            throw new IllegalStateException();
        });
        relay.execute(() -> Thread.currentThread().interrupt());
        relay.execute(() -> seen.add(Thread.interrupted()));

        assertThatIllegalStateException().isThrownBy(threads.remove()::run);
        threads.remove().run();
        assertThat(seen).containsExactly(false);
    }

    @Test
    @Timeout(60)
    void tasksMayWaitForLaterOnes() throws InterruptedException {
        TaskRelay real = new TaskRelay(task -> new Thread(task).start());
        CompletableFuture<Void> last = new CompletableFuture<>();
        CountDownLatch waiting = new CountDownLatch(20);
        for (int i = 0; i < 20; i++) {
            real.execute(() -> {
                last.join();
                waiting.countDown();
            });
        }
        real.execute(() -> last.complete(null));

        waiting.await();
        assertThat(last).isDone();
    }
}
