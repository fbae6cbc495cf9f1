package io.primo.internal.core.client;

import io.primo.internal.core.port.Connection;
import io.primo.internal.core.port.Dialer;
import io.primo.internal.core.port.Scheduler;
import io.primo.internal.core.task.Scope;
import io.primo.internal.core.wire.Reply;
import io.primo.internal.core.wire.Request;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An application's connection to one node, with the heartbeat that tells whether it works. */
final class Link {
    private final String address;
    private final Dialer dialer;
    private volatile Connection connection;
    private volatile boolean answering = true;
    private Request.@Nullable Introduce introduced;
    private boolean asking;
    private long askedAt;

    Link(String address, Dialer dialer) {
        this.address = address;
        this.dialer = dialer;
        this.connection = dialer.dial(address);
    }

    Connection connection() {
        return connection;
    }

    boolean isAnswering() {
        return answering && connection.isOpen();
    }

    /** Sends the next heartbeat if the last one was answered, and replaces a connection that is closed or silent. */
    void beat(Scheduler scheduler, long silenceNanos, long knownTerm, Consumer<Reply> answered) {
        long now = scheduler.nanoTime();
        if (asking) {
            if (now - askedAt <= silenceNanos) {
                return;
            }
            connection.close();
        }
        if (!connection.isOpen()) {
            answering = false;
            introduced = null;
            connection = dialer.dial(address);
            // A node holds the answer back if it has no news, and this link is in doubt until the answer comes.
            ask(scheduler, 0, answered);
        } else {
            ask(scheduler, answering ? knownTerm : 0, answered);
        }
    }

    /** The node has a seat in a new term. If this link is in doubt, it may lead to the node's earlier life, which stays silent. */
    void dropIfInDoubt() {
        if (asking && !answering) {
            asking = false;
            connection.close();
        }
    }

    @SuppressWarnings("ReferenceEquality")
    void introduce(Request.Introduce introduction) {
        if (introduced != introduction && isAnswering()) {
            introduced = introduction;
            connection.tell(introduction);
        }
    }

    private void ask(Scheduler scheduler, long knownTerm, Consumer<Reply> answered) {
        Connection used = connection;
        asking = true;
        askedAt = scheduler.nanoTime();
        Scope.onCompletion(
                used.call(new Request.Describe(knownTerm)),
                reply -> scheduler.execute(() -> {
                    if (used.equals(connection)) {
                        asking = false;
                        answering = reply instanceof Reply.Layout;
                        answered.accept(reply);
                    }
                }));
    }
}
