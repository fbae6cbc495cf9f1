package io.primo.internal.core.task;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class CadenceTest {

    @Test
    void intervalStretchesOnlyWhileManyWaitForBusyProcessors() {
        assertThat(micros(1, true)).isEqualTo(1_000);
        assertThat(micros(100, false)).isEqualTo(1_000);
        assertThat(micros(16, true)).isEqualTo(1_600);
        assertThat(micros(100, true)).isEqualTo(8_000);
        assertThat(micros(100_000, true)).isEqualTo(20_000);
    }

    private static long micros(int waiters, boolean busy) {
        return new Cadence(Duration.ofMillis(1), () -> waiters, () -> busy).nanos() / 1000;
    }
}
