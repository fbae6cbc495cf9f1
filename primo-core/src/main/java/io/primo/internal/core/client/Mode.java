package io.primo.internal.core.client;

/** How a transaction reads. */
public enum Mode {
    /** Without locks while it stays on one node, and with exclusive locks from then on. */
    OPTIMISTIC,
    /**
     * Like {@link #OPTIMISTIC} while it stays on one node. At a second it reads on without locks, and will end in a conflict.
     * That shows the rows for the next attempt to lock in one round, where this one would hold locks through many.
     */
    SCOUT,
    /** With exclusive locks from the first read. */
    LOCKING,
    /** With shared locks, which one round upgrades before the commit. */
    TWO_PHASE,
    /** From a snapshot. It cannot write. */
    SNAPSHOT
}
