package io.primo.internal.core.simulation;

import static io.primo.internal.core.simulation.Violation.Kind.HISTORY;
import static io.primo.internal.core.simulation.Violation.Kind.PROGRESS;

import java.util.List;

/**
 * The core with one rule of the protocol taken out. Where the core has a second line of defence that would hide the gap,
 * further patches take that out too.
 */
enum Mutant {
    /** A request registers a transaction again that its home has ended. */
    REVIVE(HISTORY, 221, new Patch("commit.Transactions", "claimant.home() == seat && !request.registers()", "false")),

    NO_FLOOR(HISTORY, 11, new Patch("watermark.Floor", "Math.max(notBefore, floor)", "Math.max(notBefore, 1)")),

    /** The watermark waits for the home's own log alone. */
    NO_CONFIRM(
            HISTORY,
            42,
            new Patch("commit.Decision", "new AtomicInteger(parts.size() + 1)", "new AtomicInteger(1)"),
            new Patch(
                    "commit.Decision", "compareAndSet(false, true)) { confirmOne();", "compareAndSet(false, true)) {")),

    EARLY_ROLLBACK_REPLY(
            HISTORY,
            8,
            new Patch(
                    "commit.Deciding", "answerAbove(timestamp,", "answerAbove(request.keepStaged() ? timestamp : 0,")),

    /** A participant that suspects a lock releases it without asking the home. */
    RELEASE_ALONE(
            HISTORY,
            58,
            new Patch(
                    "commit.Participant",
                    "askHome(transaction, now);",
                    "transactions.abort(transaction, Reply.Refused.ENDED);")),

    /** A term's watermarks count, and its nodes serve, until they hear of the next. */
    NO_FENCE(
            HISTORY,
            27,
            List.of(replayTrustsAnyCut()),
            new Patch("watermark.Board", "if (fenced || signal.term()", "if (signal.term()"),
            new Patch("node.Tenure", "if (board.isFenced()) { vacate();", "if (false) { vacate();")),

    CUT_IS_MAX(HISTORY, 4, new Patch("control.Succession", "board.global()", "board.highest()")),

    REPLAY_IGNORES_CUT(HISTORY, 4, new Patch("recovery.Replay", "if (change.timestamp() < cut)", "if (true)")),

    NO_READ_LEASE(HISTORY, 70, new Patch("read.Lease", "if (left > 0 && !givenUp)", "if (!givenUp)")),

    /** An application takes the home's "I do not know it" for the outcome. */
    FORGOTTEN_MEANS_ABORTED(
            HISTORY,
            6,
            new Patch(
                    "commit.Home",
                    "if (transaction == null) { afterAllDecided.run();",
                    "if (transaction == null) { reply.complete(Reply.Word.NOT_COMMITTED);")),

    RESTARTED_NODE_REJOINS_ITS_TERM(
            HISTORY,
            72,
            new Patch(
                    "node.Tenure",
                    "current.term().seatOf(membership.incarnation())",
                    "current.term().addresses().indexOf(settings.address())")),

    /** The renewal needs the session, but not the term. */
    DEPOSED_NODE_RENEWS_ITS_LEASE(
            HISTORY,
            745,
            new Patch(
                    "node.Seating",
                    "ports.registry().renewLease(current.term().seats().get(seat).incarnation(), current.version())",
                    """
                    ports.registry().read("term").thenCompose(latest -> ports.registry()
                            .renewLease(current.term().seats().get(seat).incarnation(), latest.version()))""")),

    LATER_TERM_ANSWERS_WAITING_CALLER(
            HISTORY,
            13,
            new Patch(
                    "node.Serving",
                    "global.end(board.isFenced() ? Reply.Refused.TERM_ENDED : Reply.Word.UNKNOWN);",
                    "EARLIER.put(settings, global);"),
            new Patch("node.Serving", "void boardChanged() {", """
                    static final java.util.Map<Object, GlobalWatermark> EARLIER = new java.util.IdentityHashMap<>();
                    void boardChanged() {
                        EARLIER.getOrDefault(settings, global).advance(board.global());""")),

    /** A former leader goes on from its memory, although another has led the partition since. */
    UNDO_IN_MEMORY_AFTER_MISSED_TERM(
            HISTORY,
            27,
            new Patch(
                    "recovery.Replicas",
                    "replica.follow(position);",
                    "Replay.resuming = true; replica.follow(position); Replay.resuming = false;"),
            new Patch("recovery.Replay", "Replay(Position start) {", """
                    static boolean resuming;
                    final long ledIn;
                    Replay(Position start) {
                        ledIn = resuming ? start.term() : Long.MAX_VALUE;"""),
            new Patch(
                    "recovery.Replay",
                    "take((LogRecord.Batch) record, now);",
                    "if (term <= ledIn) { take((LogRecord.Batch) record, now); }")),

    /** Applications are let in before every node has published, or no commit could lie in such a term. */
    CUT_SKIPS_SILENT_NODE(
            HISTORY,
            45,
            List.of(new Patch(
                    "node.Sessions", "board.isOpen()", "!board.term().seats().isEmpty() && board.hasPublished(0)")),
            new Patch("control.Succession", "board.global()", """
                    java.util.stream.IntStream.range(0, old.seats().size())
                            .filter(board::hasPublished).mapToLong(board::watermark).min().orElse(old.cut())""")),

    /** The watermarks are not saved first. */
    TRIMMED_WATERMARK_TOPIC(
            HISTORY,
            359,
            List.of(replayTrustsAnyCut()),
            new Patch(
                    "watermark.Board",
                    "new Saved(term.number(), offset, signals)",
                    "new Saved(term.number(), offset, List.of())")),

    /** The home neither sends its decision again nor complains, and the controller overlooks the stall. */
    LOST_CONFIRMATION(
            PROGRESS,
            43,
            List.of(new Patch("control.Verdicts", "if (now - movedAt <= 2 * stallNanos)", "if (true)")),
            new Patch("commit.Decision", "if (!part.confirmed.get())", "if (!part.confirmed.get() && !part.lost)")),

    /** A controller leaves a fenced term to whoever fenced it. */
    CONTROLLER_DIES_AFTER_ITS_FENCE(
            PROGRESS, 16, new Patch("control.Controller", "private void fence(Verdicts.Fault fault) {", """
                    boolean fencedHere;
                    private void fence(Verdicts.Fault fault) {
                        if (board.isFenced() && !fencedHere) { return; }
                        fencedHere = true;"""));

    final Violation.Kind harm;
    /** A seed that has shown the harm. The search starts there. */
    final long seed;

    final List<Patch> patches;

    /** What else would stop the harm. A run with these patches alone must pass. */
    final List<Patch> secondDefence;

    Mutant(Violation.Kind harm, long seed, Patch... patches) {
        this(harm, seed, List.of(), patches);
    }

    Mutant(Violation.Kind harm, long seed, List<Patch> secondDefence, Patch... patches) {
        this.secondDefence = secondDefence;
        this.harm = harm;
        this.seed = seed;
        this.patches = List.of(patches);
    }

    /** The one fault that can bring the harm out, if there is just one. The search skips the seeds that lack it. */
    Faults.Fault neededFault() {
        return this == DEPOSED_NODE_RENEWS_ITS_LEASE ? Faults.Fault.NODE_IS_DEPOSED_UNAWARES : null;
    }

    /** Otherwise the node stops, on finding acknowledged commits above the cut. */
    private static Patch replayTrustsAnyCut() {
        return new Patch("recovery.Replay", "if (cut < stable)", "if (false)");
    }
}
