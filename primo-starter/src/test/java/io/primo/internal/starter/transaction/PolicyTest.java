package io.primo.internal.starter.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resilience4j.retry.Retry;
import io.primo.internal.core.client.Failure;
import io.primo.internal.core.client.Mode;
import io.primo.internal.core.client.Transaction;
import io.primo.internal.core.wire.Cause;
import io.primo.transaction.Protocol;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.context.properties.bind.Binder;

class PolicyTest {
    private final ModeChooser chooser = new ModeChooser();
    private final long now = System.nanoTime();

    @Test
    void pausesStartAtHalfAMillisecondAndDoubleWithJitter() {
        TransactionProperties defaults =
                new Binder(List.of()).bindOrCreate("primo.transaction", TransactionProperties.class);
        Backoff backoff = new Backoff(defaults);
        Failure conflict = new Failure(Cause.CONFLICT, "");
        Retry.AsyncContext<Object> count = backoff.count(Backoff.Loss.CONFLICT, null);

        for (int attempt = 0; attempt < 99; attempt++) {
            long mean = Math.min(500_000L << Math.min(attempt, 20), 100_000_000L);
            assertThat(count.onError(conflict)).isBetween(mean / 2, mean * 3 / 2);
        }

        assertThat(count.onError(conflict)).isNegative();
        assertThat(Stream.generate(
                                () -> backoff.count(Backoff.Loss.CONFLICT, null).onError(conflict))
                        .limit(10)
                        .distinct())
                .hasSizeGreaterThan(1);
    }

    @Test
    void usuallyDistributedWorkLocksUntilItIsLocalAgain() {
        repeat(() -> chooser.committed(new Transaction.Footprint(10, 5, 2), false));
        assertThat(modes()).containsOnly(Mode.LOCKING);

        repeat(() -> chooser.committed(new Transaction.Footprint(10, 5, 1), false));
        assertThat(modes()).containsOnly(Mode.OPTIMISTIC);
    }

    @Test
    void contendedWorkLocksButProbes() {
        repeat(() -> begin(Mode.OPTIMISTIC, true));
        assertThat(modes())
                .contains(Mode.OPTIMISTIC)
                .filteredOn(Mode.LOCKING::equals)
                .hasSizeGreaterThan(1800);

        repeat(() -> begin(Mode.OPTIMISTIC, false));
        assertThat(modes()).containsOnly(Mode.OPTIMISTIC);
    }

    @Test
    void onlyDistributedReadingFallsBackAndOnlyUnderAuto() {
        repeat(() -> chooser.committed(new Transaction.Footprint(10, 1, 1), false));
        assertThat(modes()).containsOnly(Mode.OPTIMISTIC);

        repeat(() -> chooser.committed(new Transaction.Footprint(10, 1, 2), false));
        assertThat(modes()).containsOnly(Mode.TWO_PHASE);
        assertThat(chooser.choose(Protocol.WRITE_CONFLICT_FREE, 0, true, now)).isEqualTo(Mode.LOCKING);
    }

    @Test
    void briskWorkScoutsForAWhileOnceAQuarterIsLost() {
        repeat(() -> chooser.committed(new Transaction.Footprint(10, 5, 1), true));
        IntStream.range(0, 2000).forEach(i -> begin(Mode.OPTIMISTIC, i % 5 == 0));
        assertThat(modes()).containsOnly(Mode.OPTIMISTIC);

        IntStream.range(0, 2000).forEach(i -> begin(Mode.OPTIMISTIC, i % 3 == 0));
        assertThat(modes()).containsOnly(Mode.SCOUT);
        assertThat(chooser.choose(Protocol.AUTO, 1, true, now)).isEqualTo(Mode.LOCKING);
        assertThat(chooser.choose(Protocol.AUTO, 0, false, now)).isEqualTo(Mode.OPTIMISTIC);
        assertThat(chooser.choose(Protocol.TWO_PHASE, 0, true, now)).isEqualTo(Mode.TWO_PHASE);
        assertThat(chooser.choose(Protocol.AUTO, 0, true, now + ModeChooser.SCOUTING_NANOS))
                .isEqualTo(Mode.OPTIMISTIC);
    }

    @Test
    void slowWorkNeverScouts() {
        repeat(() -> chooser.committed(new Transaction.Footprint(10, 5, 1), false));
        IntStream.range(0, 2000).forEach(i -> begin(Mode.OPTIMISTIC, i % 3 == 0));

        assertThat(modes()).containsOnly(Mode.OPTIMISTIC);
        assertThat(chooser.choose(Protocol.AUTO, 1, true, now)).isEqualTo(Mode.OPTIMISTIC);
    }

    private void begin(Mode mode, boolean loses) {
        chooser.beganFirst(mode);
        if (loses) {
            chooser.lostFirst(mode, now);
        }
    }

    private List<Mode> modes() {
        return Stream.generate(() -> chooser.choose(Protocol.AUTO, 0, true, now))
                .limit(2000)
                .toList();
    }

    private static void repeat(Runnable sample) {
        IntStream.range(0, 40).forEach(i -> sample.run());
    }
}
