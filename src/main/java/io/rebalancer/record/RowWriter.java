package io.rebalancer.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.order.DecisionCause;
import io.rebalancer.book.order.Order;
import io.rebalancer.book.order.OrderOutcome;
import io.rebalancer.book.order.OrderState;
import io.rebalancer.json.OrderJson;
import io.rebalancer.record.SqlBatch.JsonText;
import io.rebalancer.store.RecordEntry;
import io.rebalancer.store.RecordEntry.FilledShares;
import io.rebalancer.store.RecordEntry.RecordedActivity;
import io.rebalancer.store.RecordEntry.RecordedDecision;
import io.rebalancer.store.RecordEntry.RecordedGap;
import io.rebalancer.store.RecordEntry.RecordedMarket;
import io.rebalancer.store.RecordEntry.RecordedOutcome;
import io.rebalancer.store.RecordEntry.RecordedPause;
import io.rebalancer.store.RecordEntry.RecordedStatus;
import io.rebalancer.store.RecordEntry.RecordedUntrackedEnd;
import io.rebalancer.store.RecordEntry.SourceOffset;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;

/**
 * Turns one batch of entries into rows. An entry that is there already adds none, so a topic may be
 * read again from its start. The rows and their ids do not depend on where a batch ends.
 */
final class RowWriter {
  private final SqlBatch markets = SqlBatch.insert("markets", "version, market_id, document");
  private final SqlBatch decisions =
      SqlBatch.insert(
          "decisions",
          "id, investor_id, sequence, decided_at, market_id, market_version, cause_type,"
              + " cause_activity_id, cause_topic, cause_partition, cause_offset, cause_at,"
              + " approved_by, allocation, problem");
  private final SqlBatch orders =
      SqlBatch.insert(
          "orders",
          "id, order_id, decision_id, investor_id, market_id, sequence, symbol, side, shares,"
              + " reference_price, currency, sent_at, document, state, filled_shares");
  private final SqlBatch activity =
      SqlBatch.insert(
          "activity",
          "id, entry_key, investor_id, occurred_at, received_at, type, status, activity_id,"
              + " made_by, source_topic, source_partition, source_offset, order_id, symbol, side,"
              + " shares, is_correction, document");
  private final SqlBatch pauses =
      SqlBatch.insert("pauses", "id, entry_key, market_id, paused, made_by, reason, occurred_at");
  private final SqlBatch gaps = SqlBatch.insert("feed_gaps", "id, found_at, description");
  private final SqlBatch statuses =
      new SqlBatch(
          "UPDATE activity SET status = ?, order_id = COALESCE(?, order_id) WHERE entry_key = ?");
  private final SqlBatch outcomes =
      new SqlBatch("UPDATE orders SET state = ?, ended_at = ?, reason = ? WHERE order_id = ?");
  private final SqlBatch untrackedEnds =
      new SqlBatch(
          "UPDATE orders SET state = 'ENDED', ended_at = ?, reason = ?"
              + " WHERE order_id = ? AND investor_id || '' = ? AND state || '' = 'OPEN'");
  private final SqlBatch misdirectedEnds =
      new SqlBatch(
          "UPDATE activity SET status = 'REFUSED' WHERE entry_key = ?"
              + " AND EXISTS (SELECT 1 FROM orders o WHERE o.order_id = ? AND o.investor_id <> ?)");

  /**
   * A waiting correction is left out, since the fill that it replaces still counts. The {@code ||
   * ''} keeps the planner from the index of all the investor's activity.
   */
  private final SqlBatch fillSums =
      new SqlBatch(
          """
          UPDATE orders o SET filled_shares = COALESCE((
            SELECT SUM(a.shares) FROM activity a
            WHERE a.order_id = o.order_id AND a.investor_id || '' = o.investor_id
              AND a.symbol = o.symbol AND a.side = o.side
              AND (a.status IN ('BOOKED', 'SKIPPED')
                OR (a.status = 'WAITING' AND NOT a.is_correction))), 0)
          WHERE o.order_id = ?""");

  private final KnownKeys<String> versions = new KnownKeys<>("markets", "version", String.class);
  private final KnownKeys<String> firstOrders = new KnownKeys<>("orders", "order_id", String.class);
  private final KnownKeys<UUID> lines = new KnownKeys<>("activity", "entry_key", UUID.class);
  private final KnownKeys<UUID> pauseKeys = new KnownKeys<>("pauses", "entry_key", UUID.class);
  private final OrderCounts counts = new OrderCounts();
  private final Set<String> filledOrders = new LinkedHashSet<>();

  /** What to do for each entry, once it is known which of their keys the database has. */
  private final List<Runnable> steps = new ArrayList<>();

  private long nextId;

  RowWriter(long nextId) {
    this.nextId = nextId;
  }

  /**
   * Takes a whole entry, and no part of one. It throws, with no effect, for one that is damaged.
   */
  void add(RecordEntry entry) {
    if (entry instanceof RecordedMarket market) {
      once(
          versions,
          market.version(),
          () -> markets.add(market.version(), market.marketId(), new JsonText(market.document())));
    } else if (entry instanceof RecordedDecision decision) {
      List<Order> batch =
          decision.orders().stream().map(json -> OrderJson.read(json.getBytes(UTF_8))).toList();
      once(firstOrders, batch.get(0).orderId(), () -> insert(decision, batch));
    } else if (entry instanceof RecordedOutcome ended) {
      OrderOutcome end = ended.outcome();
      outcomes.add(end.state().name(), end.timestamp(), end.reason(), end.orderId());
      counts.ended(end.orderId(), end.state());
    } else if (entry instanceof RecordedActivity line) {
      add(line);
    } else if (entry instanceof RecordedStatus change) {
      steps.add(() -> statuses.add(change.status(), null, SqlBatch.key(change.key())));
    } else if (entry instanceof RecordedUntrackedEnd end) {
      untrackedEnds.add(end.timestamp(), end.reason(), end.orderId(), end.investorId());
      misdirectedEnds.add(SqlBatch.key(end.key()), end.orderId(), end.investorId());
      counts.endedIfOpen(end.orderId(), end.investorId());
    } else if (entry instanceof RecordedGap gap) {
      addGap(gap.description());
    } else {
      add(((RecordedPause) entry).pause());
    }
  }

  private void add(RecordedActivity line) {
    UUID key = SqlBatch.key(line.key());
    once(
        lines,
        key,
        () -> insert(key, line),
        () -> statuses.add(line.status(), line.orderId(), key));
    if (line.orderId() != null && line.fill() != null) {
      filledOrders.add(line.orderId());
    }
  }

  private void add(MarketPause pause) {
    UUID key =
        SqlBatch.key(
            pause.timestamp() + "/" + pause.paused() + "/" + pause.marketId() + "/" + pause.user());
    once(
        pauseKeys,
        key,
        () ->
            pauses.add(
                nextId++,
                key,
                pause.marketId(),
                pause.paused(),
                pause.user(),
                pause.reason(),
                pause.timestamp()));
  }

  /** Notes that the record lacks something. */
  void addGap(String description) {
    steps.add(() -> gaps.add(nextId++, System.currentTimeMillis(), description));
  }

  private <K> void once(KnownKeys<K> keys, K key, Runnable insert) {
    once(keys, key, insert, () -> {});
  }

  private <K> void once(KnownKeys<K> keys, K key, Runnable insert, Runnable onRepeat) {
    keys.expect(key);
    steps.add(() -> (keys.claim(key) ? insert : onRepeat).run());
  }

  private void insert(RecordedDecision decision, List<Order> batch) {
    long id = nextId++;
    Order first = batch.get(0);
    DecisionCause cause = decision.cause();
    boolean fromKafka = !cause.topic().isEmpty();
    decisions.add(
        id,
        first.investorId(),
        first.sequence(),
        decision.timestamp(),
        first.marketId(),
        decision.marketVersion(),
        cause.type().name(),
        cause.activityId(),
        fromKafka ? cause.topic() : null,
        fromKafka ? cause.partition() : null,
        fromKafka ? cause.offset() : null,
        cause.timestamp(),
        decision.approvedBy(),
        new JsonText(decision.allocation()),
        new JsonText(decision.problem()));
    for (int i = 0; i < batch.size(); i++) {
      Order order = batch.get(i);
      counts.opened(order.marketId());
      orders.add(
          nextId++,
          order.orderId(),
          id,
          order.investorId(),
          order.marketId(),
          order.sequence(),
          order.symbol(),
          order.side().name(),
          order.shares(),
          order.referencePrice(),
          order.currency(),
          order.timestamp(),
          new JsonText(decision.orders().get(i)),
          OrderState.OPEN.name(),
          BigDecimal.ZERO);
    }
  }

  private void insert(UUID key, RecordedActivity line) {
    SourceOffset source = line.source();
    FilledShares fill = line.fill();
    activity.add(
        nextId++,
        key,
        line.investorId(),
        line.occurredAt(),
        line.receivedAt(),
        line.type(),
        line.status(),
        line.activityId(),
        line.madeBy(),
        source == null ? null : source.topic(),
        source == null ? null : source.partition(),
        source == null ? null : source.offset(),
        line.orderId(),
        fill == null ? null : fill.symbol(),
        fill == null ? null : fill.side(),
        fill == null ? null : fill.shares(),
        fill == null ? null : fill.isCorrection(),
        new JsonText(line.document()));
  }

  /** Writes in the connection's open transaction. Returns the next free id. */
  long write(Connection connection) throws SQLException {
    for (KnownKeys<?> keys : List.of(versions, firstOrders, lines, pauseKeys)) {
      keys.lookUp(connection);
    }
    steps.forEach(Runnable::run);
    filledOrders.forEach(fillSums::add);
    for (SqlBatch batch :
        List.of(
            markets,
            decisions,
            orders,
            activity,
            pauses,
            gaps,
            statuses,
            misdirectedEnds,
            fillSums)) {
      batch.run(connection);
    }
    counts.write(connection);
    outcomes.run(connection);
    untrackedEnds.run(connection);
    return nextId;
  }
}
