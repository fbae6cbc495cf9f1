package io.primo.internal.starter.transaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.primo.internal.core.client.Mode;
import io.primo.internal.core.client.Transaction;
import io.primo.internal.starter.fixture.Apps;
import io.primo.internal.starter.fixture.SharedApp;
import io.primo.transaction.Protocol;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.transaction.annotation.Propagation;

/** Brisk work on contended rows: a first attempt finds them out, and the second locks them together. */
class ReadAheadTest extends SharedApp {
    private static final long HOUR = TimeUnit.HOURS.toNanos(1);

    private final TransactionRunner runner = context.getBean(TransactionRunner.class);
    private final Plan plan = Plan.of("Work", false, Propagation.REQUIRED);
    private final ModeChooser chooser = new ModeChooser();
    private final String first = rows.freshOn(0);
    private final String second = rows.freshOn(1);
    private final String third = rows.freshOn(1);

    @BeforeEach
    void showContention() {
        IntStream.range(0, 40).forEach(i -> chooser.committed(new Transaction.Footprint(5, 5, 1), true));
        IntStream.range(0, 100).forEach(i -> chooser.lostFirst(Mode.LOCKING, System.nanoTime() + HOUR));
    }

    @Test
    void scoutLocksNothingAndItsSuccessorEverythingAtOnce() {
        AtomicReference<CompletableFuture<Long>> rival = new AtomicReference<>();
        run(plan, () -> {
            add(first, 0);
            if (runs.incrementAndGet() == 2) {
                rival.set(Apps.elsewhere(() -> rows.add(third, 100)));
                assertThat(Apps.finishesSoon(rival.get())).isFalse();
            }
            add(second, 0);
            add(third, 0);
            if (runs.get() == 1) {
                List.of(first, second).forEach(this::interfere);
            }
        });

        assertThat(runs).hasValue(2);
        assertThat(Apps.resultOf(rival.get())).isEqualTo(101);
        assertThat(List.of(rows.get(first), rows.get(second))).containsExactly(101L, 101L);
    }

    @Test
    void rowThatWasReadAfterAPauseIsNotLockedSooner() {
        run(plan, () -> {
            runs.incrementAndGet();
            add(first, 0);
            add(second, 0);
            interfere(third);
            add(third, HOUR);
        });

        assertThat(runs).hasValue(2);
        assertThat(rows.get(third)).isEqualTo(201);
    }

    @Test
    void retryThatBeginsElsewhereLocksNoneOfTheOldRows() {
        run(plan, () -> {
            if (runs.incrementAndGet() == 1) {
                add(first, 0);
                add(second, 0);
            } else {
                add(third, 0);
                interfere(first);
            }
        });

        assertThat(List.of(rows.get(first), rows.get(second), rows.get(third))).containsExactly(100L, 0L, 1L);
    }

    @Test
    void rowThatWasOnlyReadAheadIsLeftToAnInnerTransaction() {
        run(plan, () -> {
            add(first, 0);
            if (runs.incrementAndGet() == 1) {
                add(second, 0);
            } else {
                run(plan.withPropagation(Propagation.REQUIRES_NEW), () -> rows.add(second, 100));
            }
        });

        assertThat(runs).hasValue(3);
        assertThat(List.of(rows.get(first), rows.get(second))).containsExactly(1L, 100L);
    }

    @Test
    void innerTransactionDoesNotReadAheadIntoItsParentsRow() {
        run(plan.withProtocol(Protocol.TWO_PHASE), () -> {
            rows.get(third);
            run(plan.withPropagation(Propagation.REQUIRES_NEW), () -> {
                add(first, 0);
                if (runs.incrementAndGet() == 1) {
                    add(third, 0);
                }
            });
        });

        assertThat(List.of(rows.get(first), rows.get(third))).containsExactly(1L, 0L);
    }

    @Test
    void exceptionOfAScoutIsNotBelieved() {
        assertThatIllegalStateException()
                .isThrownBy(() -> run(plan, () -> {
                    add(first, 0);
                    add(second, 0);
                    throw new IllegalStateException("Run " + runs.incrementAndGet());
                }))
                .withMessage("Run 2");
    }

    @Test
    void workOnOneNodeRunsOnce() {
        run(plan, () -> {
            runs.incrementAndGet();
            add(second, 0);
            add(third, 0);
        });

        assertThat(runs).hasValue(1);
    }

    @Test
    void workWithFewAttemptsDoesNotScout() {
        run(plan.withMaxAttempts(9), () -> {
            runs.incrementAndGet();
            add(first, 0);
            add(second, 0);
        });

        assertThat(runs).hasValue(1);
    }

    private void run(Plan how, Runnable work) {
        runner.execute(how, chooser, false, () -> {
            work.run();
            return true;
        });
    }

    /** Adds one, after a pause of the given length or of none, however long this thread really took. */
    private void add(String name, long pause) {
        ((BoundScope) transactions.current()).trail.resume(System.nanoTime() + (pause == 0 ? HOUR : -pause));
        rows.add(name, 1);
    }
}
