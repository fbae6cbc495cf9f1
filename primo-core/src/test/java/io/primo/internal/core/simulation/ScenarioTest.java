package io.primo.internal.core.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.primo.internal.core.client.BranchTicket;
import io.primo.internal.core.client.Client;
import io.primo.internal.core.client.Failure;
import io.primo.internal.core.client.Mode;
import io.primo.internal.core.client.Transaction;
import io.primo.internal.core.port.Dialer;
import io.primo.internal.core.wire.Cause;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Interleavings that are written out, because a seed stops meaning the same run as soon as the code changes. */
class ScenarioTest {

    private final Stage stage = new Stage();

    @Test
    void awaitedBranchOfATransactionWithoutLocksQueuesForAHotRow() {
        Transaction older = stage.begin(Mode.LOCKING);
        stage.await(older.read(Table.key(5)));
        BranchTicket unawaited = stage.await(stage.begin(Mode.OPTIMISTIC).openBranch());
        BranchTicket awaited = stage.await(stage.begin(Mode.OPTIMISTIC).openAwaitedBranch());

        var dying = stage.await(stage.client(1).join(unawaited)).read(Table.key(5));
        var queued = stage.await(stage.client(1).join(awaited)).read(Table.key(5));
        stage.pass(World.SECONDS);
        assertThat(dying).isCompletedExceptionally();
        assertThat(queued).isNotDone();

        byte[] value = stage.newValue();
        older.write(Table.key(5), value);
        stage.await(older.commit());
        assertThat(stage.await(queued)).isEqualTo(value);
    }

    @Test
    void readOfSeveralRowsQueuesForTheBusyOneAndHoldsNoOtherMeanwhile() {
        Transaction older = stage.begin(Mode.LOCKING);
        stage.await(older.read(Table.key(6)));
        var queued = stage.begin(Mode.LOCKING).readAll(List.of(Table.key(5), Table.key(6)));
        stage.pass(World.SECONDS);
        assertThat(queued).isNotDone();

        Transaction passing = stage.begin(Mode.LOCKING);
        byte[] five = stage.newValue();
        passing.write(Table.key(5), five);
        stage.await(passing.commit());
        byte[] six = stage.newValue();
        older.write(Table.key(6), six);
        stage.await(older.commit());

        assertThat(stage.await(queued)).containsExactly(five, six);
    }

    @Test
    void rightToInsertIsSettledWithEveryScannerAlsoAfterQueueingForABusyRow() {
        Transaction inserter = stage.begin(Mode.LOCKING);
        stage.pass(World.MILLIS);
        List<Transaction> scanners = List.of(stage.begin(Mode.TWO_PHASE), stage.begin(Mode.TWO_PHASE));
        scanners.forEach(scanner -> stage.await(scanner.scan(Table.range(6, 8), 10, false)));
        Transaction holder = stage.begin(Mode.LOCKING);
        stage.await(holder.read(Table.key(5)));
        var locked = inserter.readAll(List.of(Table.key(5), Table.key(6)));
        stage.pass(100 * World.MILLIS);

        for (Transaction ahead : List.of(holder, scanners.get(0), scanners.get(1))) {
            assertThat(locked).isNotDone();
            stage.await(ahead.commit());
            stage.pass(100 * World.MILLIS);
        }
        assertThat(locked).isCompleted();
    }

    @ParameterizedTest
    @ValueSource(strings = {"commit", "rollback", "scan", "branch"})
    void scoutThatHasReadAtASecondNodeComesToNothing(String step) {
        Transaction scout = stage.begin(Mode.SCOUT);
        for (int group = 0; group < Table.MOST_GROUPS; group++) {
            stage.await(scout.read(Table.key(group * Table.GROUP)));
        }
        scout.write(Table.key(0), stage.newValue());

        CompletableFuture<?> next = switch (step) {
            case "commit" -> scout.commit();
            case "rollback" -> scout.rollback();
            case "scan" -> scout.scan(Table.range(0, Table.MOST_GROUPS * Table.GROUP), 10, false);
            default -> scout.openBranch();
        };

        assertThatExceptionOfType(Failure.class)
                .isThrownBy(() -> stage.await(next))
                .extracting(Failure::reason)
                .isEqualTo(Cause.CONFLICT);
        assertThat(stage.await(stage.begin(Mode.SNAPSHOT).read(Table.key(0)))).isNull();
    }

    @Test
    void nodeThatReturnsIsDialledAnewIfTheConnectionToItsEarlierLifeIsSilent() {
        Deployment deployment = stage.deployment;
        Host host = new Host(stage.world, "watcher");
        Dialer dialer = deployment.network.dialer(host);
        AtomicBoolean silent = new AtomicBoolean();
        deployment.network.listen(new Host(stage.world, "void"), hangUp -> {
            throw new AssertionError("The route is blocked.");
        });
        deployment.network.route(host.name, "void").extendTo(3600 * World.SECONDS);
        Client client = new Client(
                deployment.plan.client(List.of("n0", "n1")),
                to -> dialer.dial(to.equals("n1") && silent.getAndSet(false) ? "void" : to),
                host.newScheduler(new Outage()),
                7);
        client.start();
        deployment.servers().get(1).host.kill();
        stage.pass(20 * World.SECONDS);
        silent.set(true);
        while (silent.get()) {
            stage.pass(10 * World.MILLIS);
        }

        deployment.startNode("n1");
        stage.pass(Plan.SILENCE.toNanos() / 2);

        assertThat(client.layout().nodes()).contains("n1");
        for (int group = 0; group < Table.MOST_GROUPS; group++) {
            var read = client.readAlone(Table.key(group * Table.GROUP), World.SECONDS);
            stage.pass(50 * World.MILLIS);
            assertThat(read).isCompleted();
        }
    }

    @Test
    void branchMayNotInsertWhereConcurrentPartFoundNothing() {
        Transaction caller = stage.begin(Mode.OPTIMISTIC);
        BranchTicket ticket = stage.await(caller.openBranch());
        assertThat(stage.await(caller.scan(Table.range(0, 8), 10, false)).rows())
                .isEmpty();

        Transaction callee = stage.await(stage.client(1).join(ticket));
        callee.write(Table.key(5), stage.newValue());
        caller.closeBranch(ticket, stage.await(callee.finishBranch(false)));

        assertThatExceptionOfType(Failure.class)
                .isThrownBy(() -> stage.await(caller.commit()))
                .extracting(Failure::reason)
                .isEqualTo(Cause.BRANCH_MISUSED);
    }
}
