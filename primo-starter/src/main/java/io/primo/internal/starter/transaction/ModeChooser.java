package io.primo.internal.starter.transaction;

import io.primo.internal.core.client.Mode;
import io.primo.internal.core.client.Transaction;
import io.primo.transaction.Protocol;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** Learns how one kind of work is best begun. */
public final class ModeChooser {
    /** Scouts hide the harm that made them needed, so after this time it has to show itself again. */
    static final long SCOUTING_NANOS = TimeUnit.SECONDS.toNanos(1);

    private static final double USUALLY = 0.5;
    private static final double CONTENDED = 2.0 / 3;
    /** A row that stays locked through many round trips does harm long before most attempts are lost. */
    private static final double CROWDED = 0.25;

    private static final int LOSSES_BEFORE_LOCKING = 2;
    /** Where the two protocols meet in the benchmark's experiment on the share of writes. */
    private static final int READS_PER_WRITE = 3;
    /** Locks hide contention, so only an occasional optimistic attempt can show that it is over. */
    private static final int PROBE_EVERY = 32;

    private final Share distributed = new Share(16);
    private final Share distributedReading = new Share(16);
    private final Share brisk = new Share(16);
    /** Of the first attempts that were optimistic, those lost to a conflict. */
    private final Share contended = new Share(16);
    /** The same for brisk work, optimistic or locking. */
    private final Share crowded = new Share(256);

    private volatile long scoutingEnds = System.nanoTime();

    /** @param spareAttempts whether the call can afford an attempt that only finds out its rows */
    Mode choose(Protocol protocol, int conflicts, boolean spareAttempts, long now) {
        if (protocol == Protocol.TWO_PHASE) {
            return Mode.TWO_PHASE;
        }
        if (conflicts >= LOSSES_BEFORE_LOCKING) {
            return Mode.LOCKING;
        }
        if (protocol == Protocol.AUTO && distributedReading.exceeds(USUALLY)) {
            return Mode.TWO_PHASE;
        }
        if (brisk.exceeds(USUALLY)) {
            if (conflicts > 0) {
                return Mode.LOCKING;
            }
            if (spareAttempts && now - scoutingEnds < 0) {
                return Mode.SCOUT;
            }
        }
        boolean locks = distributed.exceeds(USUALLY)
                || (contended.exceeds(CONTENDED) && ThreadLocalRandom.current().nextInt(PROBE_EVERY) != 0);
        return locks ? Mode.LOCKING : Mode.OPTIMISTIC;
    }

    /**
     * A first attempt counts when it begins. Those that succeed end late and in batches, and between two batches it would
     * seem that all are lost.
     */
    void beganFirst(Mode mode) {
        if (mode == Mode.OPTIMISTIC) {
            contended.count();
        }
        if (showsCrowding(mode)) {
            crowded.count();
        }
    }

    /** A first attempt has been lost to a conflict. */
    void lostFirst(Mode mode, long now) {
        if (mode == Mode.OPTIMISTIC) {
            contended.hit();
        }
        if (showsCrowding(mode)) {
            crowded.hit();
            if (crowded.exceeds(CROWDED)) {
                crowded.clear();
                scoutingEnds = now + SCOUTING_NANOS;
            }
        }
    }

    /** @param wasBrisk see {@link Trail#isBrisk} */
    void committed(Transaction.Footprint footprint, boolean wasBrisk) {
        boolean spread = footprint.nodes() > 1;
        distributed.add(spread);
        distributedReading.add(spread && footprint.reads() > READS_PER_WRITE * footprint.writes());
        brisk.add(wasBrisk);
    }

    private boolean showsCrowding(Mode mode) {
        return (mode == Mode.OPTIMISTIC || mode == Mode.LOCKING) && brisk.exceeds(USUALLY);
    }
}
