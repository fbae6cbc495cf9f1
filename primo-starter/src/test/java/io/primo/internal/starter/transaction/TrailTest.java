package io.primo.internal.starter.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import io.primo.internal.core.key.Key;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrailTest {
    private static final long LONG = Trail.PAUSE_NANOS + 1;

    private final Trail trail = new Trail(0);

    @Test
    void waitsForNodesAreNoPauses() {
        for (int i = 0; i < 4; i++) {
            assertThat(trail.isBrisk()).isFalse();
            trail.read(List.of(key(i)), i * LONG);
            trail.resume((i + 1) * LONG);
        }

        assertThat(trail.rows()).isEqualTo(keys(4));
        assertThat(trail.isBrisk()).isTrue();
    }

    @Test
    void pauseEndsIt() {
        keys(4).forEach(key -> trail.read(List.of(key), 0));
        trail.read(List.of(key(4)), LONG);
        trail.read(List.of(key(5)), LONG);

        assertThat(trail.rows()).isEqualTo(keys(4));
        assertThat(trail.isBrisk()).isFalse();
    }

    @Test
    void slowStartKeepsTheRowsButIsNotBrisk() {
        keys(4).forEach(key -> trail.read(List.of(key), LONG));

        assertThat(trail.rows()).isEqualTo(keys(4));
        assertThat(trail.isBrisk()).isFalse();
    }

    @Test
    void singleReadLeavesNothingToGain() {
        trail.read(keys(10), 0);

        assertThat(trail.rows()).isEmpty();
    }

    @Test
    void itHasABound() {
        keys(Trail.MOST_ROWS + 1).forEach(key -> trail.read(List.of(key), 0));

        assertThat(trail.rows()).isEqualTo(keys(Trail.MOST_ROWS));
        assertThat(trail.isBrisk()).isFalse();
    }

    private static List<Key> keys(int count) {
        return IntStream.range(0, count).mapToObj(TrailTest::key).toList();
    }

    private static Key key(int number) {
        return Key.in("t").number(number).build();
    }
}
