package io.primo.internal.core.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SimulationTest {
    private static final long FIRST = Long.getLong("simulation.first", 0);
    private static final long SEEDS = Long.getLong("simulation.seeds", 1000);
    private static final int MOST_FAILURES = 10;

    @Test
    void clusterKeepsItsPromisesInEveryRun() {
        Tally total = new Tally();
        Map<Long, Violation> failures = new TreeMap<>();
        for (long seed = FIRST; seed < FIRST + SEEDS && failures.size() < MOST_FAILURES; seed++) {
            try {
                total.addAll(new Simulation(seed, true).run());
            } catch (Violation violation) {
                failures.put(seed, violation);
            }
        }
        System.out.print(total);
        if (!failures.isEmpty()) {
            throw new AssertionError(
                    "The seeds " + failures.keySet() + " fail. Follow one with -Dsimulation.first=SEED"
                            + " -Dsimulation.seeds=1 -Dsimulation.trace=true.",
                    failures.values().iterator().next());
        }
        if (SEEDS >= 1000) {
            requireThatAllWasTried(total);
        }
    }

    @Test
    void sameSeedGivesSameRun() {
        long[] first = LongStream.range(0, 30).map(SimulationTest::fingerprint).toArray();
        long[] second = LongStream.range(0, 30).map(SimulationTest::fingerprint).toArray();

        assertThat(second).isEqualTo(first).doesNotHaveDuplicates();
    }

    private static long fingerprint(long seed) {
        Simulation simulation = new Simulation(seed, true);
        simulation.run();
        return simulation.fingerprint();
    }

    /** Runs in which nothing commits or nothing breaks would pass as well. */
    private static void requireThatAllWasTried(Tally total) {
        assertThat(total.get("attempts COMMITTED")).isGreaterThan(20 * SEEDS);
        assertThat(Faults.Fault.values())
                .allSatisfy(fault -> assertThat(total.get("faults: " + fault)).isPositive());
        assertThat(new String[] {
                    "attempts ROLLED_BACK",
                    "attempts UNKNOWN",
                    "finished as OPTIMISTIC",
                    "finished as SCOUT",
                    "finished as LOCKING",
                    "finished as TWO_PHASE",
                    "finished as SNAPSHOT",
                    "finished as a lone read",
                    "outcomes told to called services",
                    "appends that failed and landed",
                    "appends that left a gap",
                    "faults at CHECKPOINT",
                    "faults at FENCE",
                    "faults at MARKER",
                    "terms that undid commits",
                    "trims of LOG",
                    "trims of CHECKPOINTS",
                    "trims of WATERMARKS"
                })
                .allSatisfy(what -> assertThat(total.get(what)).isPositive());
    }
}
