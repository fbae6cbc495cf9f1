package io.primo.internal.starter.transaction;

import io.primo.internal.core.key.Key;
import java.util.ArrayList;
import java.util.List;

/** The rows that a call's next attempt fetches together, because its lost one read them. */
final class ReadAhead {
    private List<Key> expected = List.of();
    private List<Key> unread = List.of();
    private boolean due;
    private boolean fetching;
    private boolean givenUp;

    /** An attempt has been lost to a conflict. */
    void learn(Trail trail) {
        // One that was lost while it fetched the expected rows has shown no others.
        if (!fetching) {
            expected = givenUp ? List.of() : trail.rows();
        }
    }

    void beginAttempt() {
        due = !expected.isEmpty();
        unread = List.of();
        fetching = false;
    }

    /** The rows to fetch before these are read, if any. {@link #fetched} must follow, unless that fails. */
    List<Key> before(List<Key> keys) {
        if (due && !keys.isEmpty() && expected.contains(keys.get(0))) {
            unread = new ArrayList<>(expected);
            fetching = true;
        }
        due = false;
        if (!unread.isEmpty()) {
            unread.removeAll(keys);
        }
        return fetching ? expected : List.of();
    }

    void fetched() {
        fetching = false;
    }

    /**
     * The attempt is about to wait for other work, which may want any row that the method has not used. Returns whether it has
     * fetched such a row, and must make way for an attempt that does not read ahead.
     */
    boolean standsInTheWay() {
        due = false;
        givenUp |= !unread.isEmpty();
        return !unread.isEmpty();
    }
}
