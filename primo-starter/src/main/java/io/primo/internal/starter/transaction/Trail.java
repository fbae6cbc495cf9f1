package io.primo.internal.starter.transaction;

import io.primo.internal.core.key.Key;
import java.util.ArrayList;
import java.util.List;

/**
 * The rows that an attempt read in quick succession, from its first on. Should it be lost, the next attempt fetches them
 * together, and is open to conflicts for one round trip instead of many.
 *
 * <p>The trail ends where the application's code first takes its time. A row that is read after that must not be locked any
 * sooner: the code may have waited for somebody who needs the row, or have put a hot row last on purpose.
 */
final class Trail {
    static final int MOST_ROWS = 128;
    /** Less than anybody else takes to commit. */
    static final long PAUSE_NANOS = 300_000;

    private static final int MANY_READS = 4;

    private final List<Key> keys = new ArrayList<>();
    private long activeSince;
    private int reads;
    private boolean paused;
    private boolean ended;

    Trail(long now) {
        activeSince = now;
    }

    void read(List<Key> wanted, long now) {
        reach(now);
        if (keys.size() + wanted.size() > MOST_ROWS) {
            end();
        }
        if (!ended) {
            reads++;
            for (int i = 0; i < wanted.size(); i++) {
                keys.add(wanted.get(i));
            }
        }
    }

    /** The application's code has run until now. */
    void reach(long now) {
        if (now - activeSince > PAUSE_NANOS) {
            paused = true;
            ended |= !keys.isEmpty();
        }
        activeSince = now;
    }

    /** A wait for a node is over, and does not count against the application's code. */
    void resume(long now) {
        activeSince = now;
    }

    void end() {
        ended = true;
    }

    /** What is worth fetching together: nothing, if it took a single read. */
    List<Key> rows() {
        return reads > 1 ? keys : List.of();
    }

    /** Whether the attempt made many reads and did nothing else that takes time, so that it is cheap to run again. */
    boolean isBrisk() {
        return reads >= MANY_READS && !paused && !ended;
    }
}
