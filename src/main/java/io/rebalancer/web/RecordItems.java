package io.rebalancer.web;

import static io.rebalancer.web.Decimals.money;
import static io.rebalancer.web.Decimals.plain;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.util.RawValue;
import io.rebalancer.book.order.OrderState;
import io.rebalancer.model.Side;
import io.rebalancer.record.query.ActivityRow;
import io.rebalancer.record.query.DecisionRow;
import io.rebalancer.record.query.DecisionRow.CauseColumns;
import io.rebalancer.record.query.OrderBlock;
import io.rebalancer.record.query.OrderRow;
import io.rebalancer.record.query.TopicPlace;
import io.rebalancer.web.http.Json;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The record's rows as the API shows them. Stored documents pass through unparsed. */
final class RecordItems {
  private RecordItems() {}

  /** The fields that follow the order's own. */
  record ProgressFields(
      OrderState state,
      BigDecimal filledShares,
      @Nullable Instant endedAt,
      @Nullable String reason) {}

  record BlockItem(
      String marketId,
      String symbol,
      Side side,
      long orders,
      BigDecimal shares,
      BigDecimal filledShares,
      BigDecimal openShares,
      BigDecimal value,
      @Nullable String currency) {}

  record ActivityItem(
      Instant timestamp,
      Instant receivedAt,
      String type,
      String status,
      @Nullable String activityId,
      @Nullable String orderId,
      @Nullable String user,
      @Nullable TopicPlace source,
      @Nullable RawValue document) {}

  record CauseItem(
      String type, @Nullable String activityId, Instant timestamp, @Nullable TopicPlace source) {}

  record DecisionItem(
      long sequence,
      Instant timestamp,
      CauseItem cause,
      @Nullable String approvedBy,
      @Nullable RawValue allocation,
      List<RawValue> orders,
      List<ActivityItem> fills) {}

  static RawValue order(OrderRow order) {
    Long endedAt = order.endedAt();
    byte[] progress =
        Json.write(
            new ProgressFields(
                order.state(),
                plain(order.filledShares()),
                endedAt == null ? null : Instant.ofEpochMilli(endedAt),
                order.reason()));
    String document = order.document();
    return new RawValue(
        document.substring(0, document.lastIndexOf('}'))
            + ","
            + new String(progress, UTF_8).substring(1));
  }

  static BlockItem block(OrderBlock block) {
    return new BlockItem(
        block.key().marketId(),
        block.key().symbol(),
        block.key().side(),
        block.orders(),
        plain(block.shares()),
        plain(block.filledShares()),
        plain(block.openShares()),
        money(block.value()),
        block.key().currency());
  }

  static ActivityItem activity(ActivityRow activity) {
    return new ActivityItem(
        Instant.ofEpochMilli(activity.key().time()),
        Instant.ofEpochMilli(activity.receivedAt()),
        activity.type(),
        activity.status(),
        activity.activityId(),
        activity.orderId(),
        activity.user(),
        activity.source(),
        raw(activity.document()));
  }

  static DecisionItem decision(DecisionRow decision) {
    CauseColumns cause = decision.cause();
    return new DecisionItem(
        decision.sequence(),
        Instant.ofEpochMilli(decision.key().time()),
        new CauseItem(
            cause.type(),
            cause.activityId(),
            Instant.ofEpochMilli(cause.timestamp()),
            cause.source()),
        decision.approvedBy(),
        raw(decision.allocation()),
        decision.orders().stream().map(RecordItems::order).toList(),
        decision.fills().stream().map(RecordItems::activity).toList());
  }

  private static @Nullable RawValue raw(@Nullable String json) {
    return json == null ? null : new RawValue(json);
  }
}
