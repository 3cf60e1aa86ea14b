package io.rebalancer.store;

import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.order.DecisionCause;
import io.rebalancer.book.order.OrderOutcome;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A value of the record topic. Documents are JSON, and times are epoch milliseconds. */
public sealed interface RecordEntry {
  /**
   * A book writes it before its first decision with this version, and again after a restart or a
   * day.
   */
  record RecordedMarket(String version, String marketId, String document) implements RecordEntry {}

  /**
   * A batch of orders.
   *
   * @param allocation null if it could not be written
   * @param problem without its market; null if it could not be written
   * @param orders as on the orders topic; at least one
   */
  record RecordedDecision(
      String marketVersion,
      DecisionCause cause,
      @Nullable String approvedBy,
      long timestamp,
      @Nullable String allocation,
      @Nullable String problem,
      List<String> orders)
      implements RecordEntry {}

  record RecordedOutcome(OrderOutcome outcome) implements RecordEntry {}

  /**
   * A line of an investor's timeline. If its key has been written before, it changes that line's
   * status and order.
   *
   * @param key tells it from all other lines, of any investor
   * @param source null if it came from no Kafka record
   * @param document null for an unsubscribe
   */
  record RecordedActivity(
      String key,
      String investorId,
      String type,
      String status,
      long occurredAt,
      long receivedAt,
      @Nullable String activityId,
      @Nullable String madeBy,
      @Nullable SourceOffset source,
      @Nullable String orderId,
      @Nullable FilledShares fill,
      @Nullable String document)
      implements RecordEntry {}

  /** A new status for a line of the timeline, if there is one with this key. */
  record RecordedStatus(String key, String status) implements RecordEntry {}

  /**
   * An {@code ORDER_END} for an order that its book does not have open. It ends the order only if
   * the record has it open, as after lost state.
   *
   * @param key that of its line of the timeline
   */
  record RecordedUntrackedEnd(
      String key, String investorId, String orderId, @Nullable String reason, long timestamp)
      implements RecordEntry {}

  /** Stands for something that a book could not write. */
  record RecordedGap(String description) implements RecordEntry {}

  record RecordedPause(MarketPause pause) implements RecordEntry {}

  /**
   * A piece of an encoded entry that is too large for one Kafka record. The pieces are written in
   * order, and in one transaction.
   */
  record RecordedPart(String key, int index, int count, ByteBuffer content) implements RecordEntry {
    public byte[] bytes() {
      byte[] bytes = new byte[content.remaining()];
      content.duplicate().get(bytes);
      return bytes;
    }
  }

  record SourceOffset(String topic, int partition, long offset) {}

  record FilledShares(String symbol, String side, BigDecimal shares, boolean isCorrection) {}
}
