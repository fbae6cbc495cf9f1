package io.primo.internal.core.lock;

import io.primo.internal.core.key.Key;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The lock of one row, guarded by the row's monitor. An uncontended exclusive lock is one field; sharers and waiters live
 * in a {@link Crowd} that exists only while there are any.
 *
 * <p>A transaction that holds locks waits only for younger ones, and that is checked again whenever the holders change.
 * A <em>patient</em> one holds nothing, so nobody can wait for it and it may wait for anybody. The lock passes first to
 * the youngest waiter that holds locks, since then none of the others has to die, and then to the oldest patient one.
 */
public abstract class Lockable extends Key {
    private record Wish(Owner owner, boolean shared, boolean patient, Waiter waiter) {
        boolean precedes(Wish other) {
            if (patient != other.patient) {
                return !patient;
            }
            return patient == owner.isOlderThan(other.owner);
        }
    }

    private static final class Crowd {
        final List<Owner> sharers = new ArrayList<>(2);
        final List<Wish> wishes = new ArrayList<>(2);
    }

    private @Nullable Owner exclusive;
    private @Nullable Crowd crowd;

    protected Lockable(Key key) {
        super(key);
    }

    protected abstract boolean isGone();

    public final Verdict lock(Owner owner, boolean shared, boolean patient, Waiter waiter) {
        List<Runnable> woken;
        Verdict verdict;
        synchronized (this) {
            if (isGone()) {
                return Verdict.GONE;
            }
            if (owner.equals(exclusive)) {
                return Verdict.HELD;
            }
            if (exclusive == null && crowd == null && !shared) {
                return grant(owner, false) ? Verdict.GRANTED : Verdict.ENDED;
            }
            verdict = contend(new Wish(owner, shared, patient, waiter));
            woken = verdict == Verdict.GRANTED ? settle() : List.of();
            dropEmptyCrowd();
        }
        wake(woken);
        return verdict;
    }

    public final void unlock(Owner owner) {
        List<Runnable> woken;
        synchronized (this) {
            if (owner.equals(exclusive)) {
                exclusive = null;
            }
            if (crowd == null) {
                return;
            }
            crowd.sharers.remove(owner);
            woken = settle();
            dropEmptyCrowd();
        }
        wake(woken);
    }

    public final synchronized boolean isHeldExclusivelyBy(Owner owner) {
        return owner.equals(exclusive);
    }

    public final synchronized boolean isHeldExclusively() {
        return exclusive != null;
    }

    /** The caller holds the monitor. */
    protected final boolean isHeldExclusivelyByOtherThan(Owner owner) {
        return exclusive != null && !exclusive.equals(owner);
    }

    /** The caller holds the monitor. */
    protected final boolean isFree() {
        return exclusive == null && crowd == null;
    }

    private Verdict contend(Wish wish) {
        Crowd all = crowd();
        if (wish.shared && all.sharers.contains(wish.owner)) {
            return Verdict.HELD;
        }
        all.wishes.removeIf(each -> !each.owner.isOpen());
        Verdict verdict = judge(wish);
        if (verdict == Verdict.GRANTED) {
            return grant(wish.owner, wish.shared) ? Verdict.GRANTED : Verdict.ENDED;
        }
        if (verdict == Verdict.WAIT) {
            all.wishes.add(wish);
        }
        return verdict;
    }

    private Verdict judge(Wish wish) {
        if (exclusive != null) {
            return exclusive.equals(wish.owner) ? Verdict.GRANTED : wish.owner.against(exclusive, wish.patient);
        }
        Crowd all = crowd();
        if (wish.shared) {
            // A stream of young readers must not starve an old writer.
            for (Wish other : all.wishes) {
                if (!other.shared && !all.sharers.isEmpty() && other.owner.isOlderThan(wish.owner)) {
                    return wish.patient ? Verdict.WAIT : Verdict.DIE;
                }
            }
            return Verdict.GRANTED;
        }
        Verdict verdict = Verdict.GRANTED;
        for (Owner sharer : all.sharers) {
            if (!sharer.equals(wish.owner)) {
                verdict = wish.owner.against(sharer, wish.patient);
                if (verdict != Verdict.WAIT) {
                    return verdict;
                }
            }
        }
        return verdict;
    }

    private boolean grant(Owner owner, boolean shared) {
        if (owner.equals(exclusive) || (shared && crowd().sharers.contains(owner))) {
            return true;
        }
        boolean upgrade = crowd != null && crowd.sharers.remove(owner);
        if (!upgrade && !owner.adopt(this)) {
            return false;
        }
        if (shared) {
            crowd().sharers.add(owner);
        } else {
            exclusive = owner;
        }
        return true;
    }

    /** Passes the lock on as far as it can go, and then applies wait-die to those still waiting. */
    private List<Runnable> settle() {
        List<Wish> wishes = crowd().wishes;
        wishes.removeIf(each -> !each.owner.isOpen());
        if (wishes.isEmpty()) {
            return List.of();
        }
        List<Runnable> woken = new ArrayList<>(2);
        for (int next = nextToGrant(wishes); next >= 0; next = nextToGrant(wishes)) {
            Wish wish = wishes.remove(next);
            if (grant(wish.owner, wish.shared)) {
                woken.add(wish.waiter::resume);
            }
        }
        for (int i = wishes.size() - 1; i >= 0; i--) {
            if (judge(wishes.get(i)) == Verdict.DIE || judge(wishes.get(i)) == Verdict.HELD_BY_PARENT) {
                woken.add(wishes.remove(i).waiter::die);
            }
        }
        return woken;
    }

    private int nextToGrant(List<Wish> wishes) {
        int best = -1;
        for (int i = 0; i < wishes.size(); i++) {
            Wish wish = wishes.get(i);
            if ((best < 0 || wish.precedes(wishes.get(best))) && judge(wish) == Verdict.GRANTED) {
                best = i;
            }
        }
        return best;
    }

    private Crowd crowd() {
        if (crowd == null) {
            crowd = new Crowd();
        }
        return crowd;
    }

    private void dropEmptyCrowd() {
        if (crowd != null && crowd.sharers.isEmpty() && crowd.wishes.isEmpty()) {
            crowd = null;
        }
    }

    private static void wake(List<Runnable> woken) {
        if (!woken.isEmpty()) {
            Wakeups.run(woken);
        }
    }
}
