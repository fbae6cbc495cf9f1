package io.primo.internal.core.client;

import io.primo.internal.core.port.Dialer;
import io.primo.internal.core.port.Scheduler;
import io.primo.internal.core.wire.Cause;
import io.primo.internal.core.wire.Reply;
import io.primo.internal.core.wire.Request;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What an application knows of the cluster. Any thread may read it; it changes on the scheduler. */
final class Cluster {
    private static final Logger LOG = System.getLogger(Cluster.class.getName());
    private static final long LINK_PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
    private static final CompletableFuture<Void> READY = CompletableFuture.completedFuture(null);

    /** A term's layout and the links to its nodes. */
    record View(Reply.Layout layout, List<Link> links) {}

    private record Waiter(CompletableFuture<Void> future, long since, long timeoutNanos, long term, boolean forLinks) {}

    private final ClientSettings settings;
    private final Dialer dialer;
    private final Scheduler scheduler;
    private final Runnable termChanged;
    private final long silenceNanos;
    private final Map<String, Link> links = new LinkedHashMap<>();
    private final List<Waiter> waiters = new ArrayList<>();
    private volatile View view = new View(new Reply.Layout(0, List.of(), List.of(), List.of(), 0), List.of());
    private volatile @Nullable View ended = view;
    private volatile long stable;
    private long heardAt;
    private volatile boolean closed;
    private long awakeAt;
    private long confirmedAt;
    private List<String> members = List.of();
    private Reply.@Nullable Refused lastRefusal;

    Cluster(ClientSettings settings, Dialer dialer, Scheduler scheduler, Runnable termChanged) {
        this.settings = settings;
        this.dialer = dialer;
        this.scheduler = scheduler;
        this.termChanged = termChanged;
        this.silenceNanos = settings.silence().toNanos();
        this.awakeAt = scheduler.nanoTime();
        this.heardAt = awakeAt;
    }

    static Failure closedFailure() {
        return new Failure(Cause.UNREACHABLE, "The connection to the cluster was closed, as the application stops.");
    }

    View view() {
        return view;
    }

    Reply.Layout layout() {
        return view.layout();
    }

    long stable() {
        return stable;
    }

    boolean isClosed() {
        return closed;
    }

    /** A node has said that this view's term is over, so new attempts wait for the next. */
    @SuppressWarnings("ReferenceEquality")
    synchronized void termEnded(View stale) {
        if (view == stale) {
            ended = stale;
        }
    }

    CompletableFuture<Void> await(long timeoutNanos, boolean forLinks) {
        return isOpen() && (!forLinks || linksAnswer()) ? READY : enqueue(timeoutNanos, 0, forLinks);
    }

    CompletableFuture<Void> awaitTerm(long term, long timeoutNanos) {
        return layout().term() >= term ? READY : enqueue(timeoutNanos, term, false);
    }

    void tick() {
        awake();
        Set<String> wanted = new LinkedHashSet<>(settings.seeds());
        wanted.addAll(layout().nodes());
        wanted.addAll(members);
        links.entrySet().removeIf(entry -> {
            boolean unwanted = !wanted.contains(entry.getKey());
            if (unwanted) {
                entry.getValue().connection().close();
            }
            return unwanted;
        });
        for (String address : wanted) {
            link(address).beat(scheduler, silenceNanos, layout().term(), this::heard);
        }
        wake();
    }

    void introduce(Request.@Nullable Introduce introduction) {
        if (introduction != null) {
            links.values().forEach(link -> link.introduce(introduction));
        }
    }

    void close() {
        closed = true;
        scheduler.execute(() -> {
            links.values().forEach(link -> link.connection().close());
            wake();
        });
    }

    private Link link(String address) {
        return links.computeIfAbsent(address, each -> new Link(each, dialer));
    }

    private void heard(Reply reply) {
        if (closed) {
            return;
        }
        if (reply instanceof Reply.Layout offered) {
            heardAt = awake();
            lastRefusal = null;
            consider(offered);
        } else if (reply instanceof Reply.Refused refused && !isDenied()) {
            lastRefusal = refused;
        }
        wake();
    }

    private void consider(Reply.Layout offered) {
        long known = layout().term();
        // Terms count from one again in a cluster that was wiped. Nobody vouches for the known term then.
        boolean startedOver = offered.term() > 0 && !isOpen() && heardAt - confirmedAt > silenceNanos;
        if (offered.term() < known && !startedOver) {
            return;
        }
        confirmedAt = heardAt;
        members = offered.members();
        stable = offered.term() < known ? offered.stable() : Math.max(stable, offered.stable());
        if (offered.term() != known) {
            if (known > 0) {
                LOG.log(
                        Level.INFO,
                        "The cluster is in term " + offered.term() + ", on " + offered.nodes()
                                + ". Transactions that were open run again. The nodes log why.");
            }
            List<Link> nodes = offered.nodes().stream().map(this::link).toList();
            nodes.forEach(Link::dropIfInDoubt);
            nodes.forEach(link -> link.beat(scheduler, silenceNanos, offered.term(), this::heard));
            synchronized (this) {
                view = new View(offered, nodes);
                ended = null;
            }
            termChanged.run();
        }
    }

    private CompletableFuture<Void> enqueue(long timeoutNanos, long term, boolean forLinks) {
        if (closed) {
            return CompletableFuture.failedFuture(closedFailure());
        }
        Waiter waiter = new Waiter(new CompletableFuture<>(), scheduler.nanoTime(), timeoutNanos, term, forLinks);
        scheduler.execute(() -> {
            if (!answer(waiter)) {
                waiters.add(waiter);
            }
        });
        return waiter.future();
    }

    private void wake() {
        waiters.removeIf(this::answer);
    }

    /** The time. While this process was itself paused it could hear nobody, so that does not count as their silence. */
    private long awake() {
        long now = scheduler.nanoTime();
        if (now - awakeAt > silenceNanos / 4) {
            heardAt += now - awakeAt;
        }
        awakeAt = now;
        return now;
    }

    private boolean answer(Waiter waiter) {
        long now = awake();
        long waited = now - waiter.since();
        Failure failure;
        if (closed) {
            failure = closedFailure();
        } else if (isDenied() && (layout().term() == 0 || now - heardAt > silenceNanos)) {
            failure = Failure.of(Objects.requireNonNull(lastRefusal));
        } else if (now - heardAt > silenceNanos) {
            failure = new Failure(
                    Cause.UNREACHABLE,
                    "No Primo node answers at " + links.keySet() + ". Check primo.nodes, and that the nodes run."
                            + (lastRefusal == null ? "" : " " + lastRefusal.message()));
        } else if (isSatisfied(waiter, waited)) {
            waiter.future().complete(null);
            return true;
        } else if (waited > waiter.timeoutNanos()) {
            failure = new Failure(
                    Cause.TIMED_OUT,
                    "The cluster opened no term in time. It is recovering, or cannot reach Kafka or ZooKeeper.");
        } else {
            return false;
        }
        waiter.future().completeExceptionally(failure);
        return true;
    }

    private boolean isSatisfied(Waiter waiter, long waited) {
        if (waiter.term() > 0) {
            return layout().term() >= waiter.term();
        }
        return isOpen() && (!waiter.forLinks() || linksAnswer() || waited > LINK_PATIENCE_NANOS);
    }

    private boolean isDenied() {
        return lastRefusal != null && lastRefusal.cause() == Cause.DENIED;
    }

    private boolean isOpen() {
        return ended == null && !closed;
    }

    private boolean linksAnswer() {
        return view.links().stream().allMatch(Link::isAnswering);
    }
}
