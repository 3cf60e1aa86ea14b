package io.rebalancer.book.schedule;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.market.LiveMarket;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The investors who are due for a decision, first in, first out. An investor is queued once at
 * most, so ticks are conflated, and a tick costs nothing for an investor who is already due.
 */
final class DueQueue {
  /** A queued investor, with the record timestamp of the oldest event that is not answered. */
  record Entry(ScheduledInvestor investor, long dueSince) {}

  /** Makes an investor due when a timed hold, such as a cooldown, ends. */
  private record CooldownTimer(long time, ScheduledInvestor investor) {}

  private final Map<ScheduledInvestor, Entry> due = new LinkedHashMap<>();

  /** By market, the investors who are not due, with the oldest decision first. */
  private final Map<LiveMarket, Set<ScheduledInvestor>> idle = new HashMap<>();

  /** By market, how often all of its investors have been made due. */
  private final Map<LiveMarket, Long> tickCounts = new HashMap<>();

  private final TreeSet<CooldownTimer> timers =
      new TreeSet<>(
          Comparator.comparingLong(CooldownTimer::time)
              .thenComparing(timer -> timer.investor().investor().id()));

  int size() {
    return due.size();
  }

  long tickCount(LiveMarket market) {
    return tickCounts.getOrDefault(market, 0L);
  }

  @Nullable Entry peek() {
    return due.isEmpty() ? null : due.values().iterator().next();
  }

  void add(ScheduledInvestor investor, long dueSince) {
    idle(investor.market()).remove(investor);
    due.putIfAbsent(investor, new Entry(investor, dueSince));
  }

  void addAll(LiveMarket market, long dueSince) {
    tickCounts.merge(market, 1L, Long::sum);
    Set<ScheduledInvestor> investors = idle(market);
    if (!investors.isEmpty()) {
      investors.forEach(investor -> due.put(investor, new Entry(investor, dueSince)));
      investors.clear();
    }
  }

  /** Adds the investors whose timed hold has ended. */
  void fireTimers(long now) {
    while (!timers.isEmpty() && timers.first().time() <= now) {
      CooldownTimer timer = requireNonNull(timers.pollFirst());
      if (timer.investor().lastDecision().heldUntil() == timer.time()) {
        add(timer.investor(), -1);
      }
    }
  }

  void moveToBack(Entry entry) {
    due.remove(entry.investor());
    due.put(entry.investor(), entry);
  }

  /** Takes an investor off the queue until the next event, or the end of a timed hold. */
  void markIdle(ScheduledInvestor investor) {
    due.remove(investor);
    idle(investor.market()).add(investor);
    long heldUntil = investor.lastDecision().heldUntil();
    if (heldUntil != DecisionState.NOT_HELD) {
      timers.add(new CooldownTimer(heldUntil, investor));
    }
  }

  /** Stops a market's ticks from making the investor due. */
  void detach(ScheduledInvestor investor, LiveMarket market) {
    idle(market).remove(investor);
  }

  void remove(ScheduledInvestor investor, LiveMarket market) {
    due.remove(investor);
    detach(investor, market);
  }

  private Set<ScheduledInvestor> idle(LiveMarket market) {
    return idle.computeIfAbsent(market, key -> new LinkedHashSet<>());
  }
}
