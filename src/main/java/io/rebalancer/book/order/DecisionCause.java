package io.rebalancer.book.order;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.Approval;
import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.event.ModelDeletion;
import io.rebalancer.book.event.ModelUpdate;
import io.rebalancer.book.event.OrderEnd;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SourceRecord;
import org.jspecify.annotations.Nullable;

/**
 * The event that led to a decision. If several were merged, it is the investor's own newest, or
 * else the market's newest.
 *
 * @param activityId for an {@code ACTIVITY} only
 * @param topic with the partition and the offset, the Kafka record; empty if there was none
 * @param timestamp in epoch milliseconds
 */
public record DecisionCause(
    CauseType type,
    @Nullable String activityId,
    String topic,
    int partition,
    long offset,
    long timestamp) {
  /** These names are stored, so they never change. */
  public enum CauseType {
    PRICES,
    MARKET,
    /** A change of the model that the investor follows, or of a part of it. */
    MODEL,
    SUBSCRIPTION,

    /** That includes the fill or the {@code ORDER_END} that ended the batch before. */
    ACTIVITY,

    /** An approval was refused, so a fresh allocation was made. */
    APPROVAL,

    /** The market was resumed. */
    RESUME,

    /** The book was restored, and the event from before that is not known. */
    RESTART
  }

  public static DecisionCause of(Event event, SourceRecord source, long now) {
    String activityId =
        event instanceof Activity activity
            ? activity.activityId()
            : event instanceof OrderEnd end ? end.activityId() : null;
    return new DecisionCause(
        typeOf(event),
        activityId,
        source.topic(),
        source.partition(),
        source.offset(),
        source.timestamp() < 0 ? now : source.timestamp());
  }

  public static DecisionCause restart(long now) {
    return new DecisionCause(CauseType.RESTART, null, "", -1, -1, now);
  }

  private static CauseType typeOf(Event event) {
    if (event instanceof PriceUpdate) {
      return CauseType.PRICES;
    }
    if (event instanceof Activity || event instanceof OrderEnd) {
      return CauseType.ACTIVITY;
    }
    if (event instanceof Approval) {
      return CauseType.APPROVAL;
    }
    if (event instanceof ModelUpdate || event instanceof ModelDeletion) {
      return CauseType.MODEL;
    }
    if (event instanceof MarketPause) {
      return CauseType.RESUME;
    }
    return event.investorId() == null ? CauseType.MARKET : CauseType.SUBSCRIPTION;
  }
}
