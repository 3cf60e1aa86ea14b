package io.rebalancer.book.schedule;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.investor.Investor;
import io.rebalancer.book.market.LiveMarket;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Who is due, longest-waiting first. An investor is on it once at most, so ticks merge, and a tick
 * costs nothing for an investor who is due already.
 */
public final class DueQueue {
  /** An investor's turn, and the record timestamp of the oldest event that waits for it. */
  public record Turn(Investor investor, long dueSince) {}

  private record Alarm(long time, Investor investor) {}

  private final Map<Investor, Turn> due = new LinkedHashMap<>();
  private final TreeSet<Alarm> alarms =
      new TreeSet<>(
          Comparator.comparingLong(Alarm::time).thenComparing(alarm -> alarm.investor().id));

  public int size() {
    return due.size();
  }

  public void add(Investor investor, long dueSince) {
    investor.board().answered.remove(investor);
    due.putIfAbsent(investor, new Turn(investor, dueSince));
  }

  public void addAll(LiveMarket board, long dueSince) {
    board.changes++;
    if (!board.answered.isEmpty()) {
      board.answered.forEach(investor -> due.put(investor, new Turn(investor, dueSince)));
      board.answered.clear();
    }
  }

  public void postpone(Turn turn) {
    due.remove(turn.investor());
    due.put(turn.investor(), turn);
  }

  public void remove(Investor investor) {
    due.remove(investor);
    investor.board().answered.remove(investor);
  }

  public @Nullable Turn next() {
    return due.isEmpty() ? null : due.values().iterator().next();
  }

  /** Takes an investor off the list until an event comes, or the pause in its answer ends. */
  public void rest(Investor investor) {
    due.remove(investor);
    investor.board().answered.add(investor);
    if (investor.answer.heldUntil() != DecisionState.NO_PAUSE) {
      alarms.add(new Alarm(investor.answer.heldUntil(), investor));
    }
  }

  public void wake(long now) {
    while (!alarms.isEmpty() && alarms.first().time() <= now) {
      Alarm alarm = requireNonNull(alarms.pollFirst());
      if (alarm.investor().answer.heldUntil() == alarm.time()) {
        add(alarm.investor(), -1);
      }
    }
  }
}
