package io.rebalancer.book;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Who is due, longest-waiting first. An investor is on it once at most, so ticks merge, and a tick
 * costs nothing for an investor who is due already.
 */
final class Agenda {
  /** An investor's turn, and the record timestamp of the oldest event that waits for it. */
  record Turn(Investor investor, long dueSince) {}

  private record Alarm(long time, Investor investor) {}

  private final Map<Investor, Turn> due = new LinkedHashMap<>();
  private final TreeSet<Alarm> alarms =
      new TreeSet<>(
          Comparator.comparingLong(Alarm::time).thenComparing(alarm -> alarm.investor().id));

  int size() {
    return due.size();
  }

  void add(Investor investor, long dueSince) {
    investor.board().answered.remove(investor);
    due.putIfAbsent(investor, new Turn(investor, dueSince));
  }

  void addAll(Board board, long dueSince) {
    board.changes++;
    if (!board.answered.isEmpty()) {
      board.answered.forEach(investor -> due.put(investor, new Turn(investor, dueSince)));
      board.answered.clear();
    }
  }

  void postpone(Turn turn) {
    due.remove(turn.investor());
    due.put(turn.investor(), turn);
  }

  void remove(Investor investor) {
    due.remove(investor);
    investor.board().answered.remove(investor);
  }

  @Nullable Turn next() {
    return due.isEmpty() ? null : due.values().iterator().next();
  }

  /** Takes an investor off the list until an event comes, or the pause in its answer ends. */
  void rest(Investor investor) {
    due.remove(investor);
    investor.board().answered.add(investor);
    if (investor.answer.heldUntil() != Answer.NO_PAUSE) {
      alarms.add(new Alarm(investor.answer.heldUntil(), investor));
    }
  }

  void wake(long now) {
    while (!alarms.isEmpty() && alarms.first().time() <= now) {
      Alarm alarm = requireNonNull(alarms.pollFirst());
      if (alarm.investor().answer.heldUntil() == alarm.time()) {
        add(alarm.investor(), -1);
      }
    }
  }
}
