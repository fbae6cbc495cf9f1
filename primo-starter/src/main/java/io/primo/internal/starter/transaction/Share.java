package io.primo.internal.starter.transaction;

/**
 * The share of recent cases in which something held, as a moving average.
 *
 * <p>Threads may overwrite each other's updates: a lost case costs nothing. A share that has settled is no longer written,
 * so steady work shares no cache line.
 */
final class Share {
    private static final int WHOLE = 1 << 16;

    private final int memory;
    private int parts;

    /** @param memory about how many cases it goes by */
    Share(int memory) {
        this.memory = memory;
    }

    void add(boolean held) {
        int old = parts;
        set(old, old + ((held ? WHOLE : 0) - old) / memory);
    }

    /** Adds a case whose result is still open. */
    void count() {
        add(false);
    }

    /** It held in a case that has been counted. */
    void hit() {
        int old = parts;
        set(old, Math.min(WHOLE, old + WHOLE / memory));
    }

    void clear() {
        parts = 0;
    }

    boolean exceeds(double share) {
        return parts > share * WHOLE;
    }

    private void set(int old, int next) {
        if (next != old) {
            parts = next;
        }
    }
}
