package io.rebalancer.book.schedule;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.market.LiveMarket;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The investors who are due for a decision, first in, first out. An investor is queued once at
 * most, so ticks are conflated, and a tick costs nothing for an investor who is already due.
 */
final class DueQueue {
  /**
   * An investor's place in the queue or among the idle. Each investor keeps one, so that a tick
   * neither hashes nor allocates.
   */
  static final class Entry {
    private final @Nullable ScheduledInvestor investor;
    private Entry previous = this;
    private Entry next = this;
    private boolean due;
    private long dueSince;

    /** With no investor, it is the head of a circular list. */
    Entry(@Nullable ScheduledInvestor investor) {
      this.investor = investor;
    }

    ScheduledInvestor investor() {
      return requireNonNull(investor);
    }

    /** The record timestamp of the oldest event that is not answered. */
    long dueSince() {
      return dueSince;
    }

    /** Moves this entry and those after it, up to the last, to the end of another list. */
    private void moveTo(Entry head, Entry last) {
      previous.next = last.next;
      last.next.previous = previous;
      previous = head.previous;
      last.next = head;
      head.previous.next = this;
      head.previous = last;
    }
  }

  /** Makes an investor due when a timed hold, such as a cooldown, ends. */
  private record CooldownTimer(long time, ScheduledInvestor investor) {}

  private final Entry due = new Entry(null);
  private int size;

  /** By market, the investors who are not due, with the oldest decision first. */
  private final Map<LiveMarket, Entry> idle = new HashMap<>();

  /** By market, how often all of its investors have been made due. */
  private final Map<LiveMarket, Long> tickCounts = new HashMap<>();

  private final TreeSet<CooldownTimer> timers =
      new TreeSet<>(
          Comparator.comparingLong(CooldownTimer::time)
              .thenComparing(timer -> timer.investor().investor().id()));

  int size() {
    return size;
  }

  long tickCount(LiveMarket market) {
    return tickCounts.getOrDefault(market, 0L);
  }

  @Nullable Entry peek() {
    return size == 0 ? null : due.next;
  }

  void add(ScheduledInvestor investor, long dueSince) {
    Entry entry = investor.queueEntry();
    if (!entry.due) {
      markDue(entry, dueSince);
      moveToBack(entry);
    }
  }

  void addAll(LiveMarket market, long dueSince) {
    tickCounts.merge(market, 1L, Long::sum);
    Entry head = idle(market);
    for (Entry entry = head.next; entry.investor != null; entry = entry.next) {
      markDue(entry, dueSince);
    }
    if (head.next.investor != null) {
      head.next.moveTo(due, head.previous);
    }
  }

  private void markDue(Entry entry, long dueSince) {
    entry.due = true;
    entry.dueSince = dueSince;
    size++;
  }

  private void markNotDue(Entry entry) {
    size -= entry.due ? 1 : 0;
    entry.due = false;
  }

  /** Adds the investors whose timed hold has ended. */
  void fireTimers(long now) {
    while (!timers.isEmpty() && timers.first().time() <= now) {
      CooldownTimer timer = requireNonNull(timers.pollFirst());
      if (timer.investor().heldUntil() == timer.time()) {
        add(timer.investor(), -1);
      }
    }
  }

  void moveToBack(Entry entry) {
    entry.moveTo(due, entry);
  }

  /** Takes an investor off the queue until the next event, or the end of a timed hold. */
  void markIdle(ScheduledInvestor investor) {
    Entry entry = investor.queueEntry();
    markNotDue(entry);
    entry.moveTo(idle(investor.market()), entry);
    if (investor.heldUntil() != DecisionState.NOT_HELD) {
      timers.add(new CooldownTimer(investor.heldUntil(), investor));
    }
  }

  void remove(ScheduledInvestor investor) {
    Entry entry = investor.queueEntry();
    markNotDue(entry);
    entry.moveTo(new Entry(null), entry);
  }

  private Entry idle(LiveMarket market) {
    return idle.computeIfAbsent(market, key -> new Entry(null));
  }
}
