package io.primo.internal.core.simulation;

import io.primo.internal.core.client.Attempt;
import io.primo.internal.core.client.Failure;
import io.primo.internal.core.client.Mode;
import io.primo.internal.core.client.Transaction;
import io.primo.internal.core.wire.Cause;
import io.primo.internal.testkit.history.Outcome;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** The callers of a run. Each runs some transactions one after the other, and retries as an application would. */
final class Workload {
    private static final long TIMEOUT = 6 * World.SECONDS;
    private static final int ATTEMPTS = 3;
    private static final List<Mode> MODES = List.of(
            Mode.OPTIMISTIC, Mode.OPTIMISTIC, Mode.OPTIMISTIC, Mode.SCOUT, Mode.LOCKING, Mode.TWO_PHASE, Mode.SNAPSHOT);
    /** What a planned move must not bring about. */
    private static final Set<Cause> ERRORS = EnumSet.of(Cause.UNKNOWN_OUTCOME, Cause.UNREACHABLE);

    final World world;
    final Plan plan;
    final Table table;
    final Ledger ledger;
    final Tally tally;

    private final Supplier<List<Application>> applications;
    private int burstsToCome;

    Workload(
            World world, Plan plan, Table table, Ledger ledger, Tally tally, Supplier<List<Application>> applications) {
        this.world = world;
        this.plan = plan;
        this.table = table;
        this.ledger = ledger;
        this.tally = tally;
        this.applications = applications;
    }

    /** It may have died. */
    Application anyApplication() {
        return world.pick(applications.get());
    }

    void burst(long delay, int callers, int transactions) {
        burstsToCome++;
        world.after(delay, () -> {
            burstsToCome--;
            for (int i = 0; i < callers; i++) {
                new Caller(anyApplication(), transactions).next();
            }
        });
    }

    /** Reads without locks, as only a node's lease allows. */
    void glance(Application application, long delay) {
        Caller caller = new Caller(application, 0);
        caller.mode = world.oneIn(2) ? null : Mode.SNAPSHOT;
        application.later(delay, caller::attempt);
    }

    boolean isDone() {
        return burstsToCome == 0 && applications.get().stream().allMatch(application -> application.awaited() == 0);
    }

    /** Tries until a transaction has read every row, and in a mode that can, has written all over the table. */
    void audit(Application application, Mode mode, Runnable done) {
        Caller caller = new Caller(application, 1);
        caller.mode = mode;
        caller.audited = done;
        caller.attempt();
    }

    void noteFailure(Failure failure) {
        tally.count("failures " + failure.reason());
        if (plan.climate() != Plan.Climate.FAULTY && ERRORS.contains(failure.reason())) {
            world.violate(Violation.Kind.INVARIANT, "With no fault, a caller was told: " + failure.getMessage());
        }
    }

    private final class Caller implements Method.Ending {
        private final Application application;
        private int transactionsLeft;
        private Runnable audited;
        private Mode mode;
        private long age;
        private int attempts;
        private Trial trial;
        private Transaction transaction;
        private boolean stale;

        Caller(Application application, int transactions) {
            this.application = application;
            this.transactionsLeft = transactions;
        }

        void next() {
            if (transactionsLeft-- > 0) {
                mode = world.oneIn(10) ? null : world.pick(MODES);
                age = world.now() + application.skew;
                attempts = 0;
                application.later(world.latency(100 * World.MICROS), this::attempt);
            }
        }

        void attempt() {
            application.await(
                    attempts++ == 0 ? application.client.ready(TIMEOUT) : application.client.recovered(TIMEOUT),
                    ready -> begin(),
                    this::retry);
        }

        private void begin() {
            trial = ledger.begin();
            long timeout = world.oneIn(40) ? world.spread(World.MILLIS, World.SECONDS) : TIMEOUT;
            if (mode == null) {
                readAlone(world.below(table.freeRows()), timeout);
                return;
            }
            transaction = application.client.begin(new Attempt(mode, age, timeout, List.of()));
            trial.id = transaction.id();
            world.trace(() -> trial.name + " is " + transaction.id() + ", " + mode + " in " + application.host);
            stale = audited == null && ledger.catalogVersion() > 0 && world.oneIn(20);
            if (stale || (audited == null && world.oneIn(4))) {
                transaction.requireCatalog(ledger.catalogVersion() - (stale ? 1 : 0));
            }
            Method method = new Method(
                    Workload.this, application, transaction, trial, trial.actions, mode == Mode.SNAPSHOT, 0, this);
            if (audited == null) {
                method.run();
            } else {
                method.audit();
            }
        }

        private void readAlone(int row, long timeout) {
            application.await(
                    application.client.readAlone(Table.key(row), timeout),
                    value -> {
                        trial.actions.add(new Trial.Saw(row, Table.decode(value)));
                        succeeded(Outcome.COMMITTED);
                    },
                    this::failed);
        }

        @Override
        public void returned(boolean threw) {
            if (threw) {
                application.await(transaction.rollback(), done -> succeeded(Outcome.ROLLED_BACK), this::failed);
                return;
            }
            trial.outcome = Outcome.UNKNOWN;
            application.await(
                    transaction.commit(),
                    done -> {
                        if (stale && !trial.writes().isEmpty()) {
                            world.violate(Violation.Kind.INVARIANT, trial + " committed under old index definitions.");
                        }
                        succeeded(Outcome.COMMITTED);
                    },
                    this::failed);
        }

        @Override
        public void failed(Failure failure) {
            world.trace(() -> trial.name + " fails: " + failure.reason() + " " + failure.getMessage());
            ledger.end(
                    trial,
                    switch (failure.reason()) {
                        case UNKNOWN_OUTCOME -> Outcome.UNKNOWN;
                        case BRANCH_FAILED -> Outcome.ROLLED_BACK;
                        default -> Outcome.ABORTED;
                    });
            retry(failure);
        }

        private void retry(Failure failure) {
            noteFailure(failure);
            if (mode == Mode.SCOUT) {
                mode = Mode.LOCKING;
            }
            if (audited != null || (failure.reason().retryable() && attempts < ATTEMPTS)) {
                application.later(world.latency(250 * World.MICROS << Math.min(attempts, 10)), this::attempt);
            } else {
                next();
            }
        }

        private void succeeded(Outcome outcome) {
            ledger.end(trial, outcome);
            tally.count(mode == null ? "finished as a lone read" : "finished as " + mode);
            if (audited == null) {
                next();
            } else {
                audited.run();
            }
        }
    }
}
