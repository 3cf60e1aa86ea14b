package io.rebalancer.book.order;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.Correction;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.Messages;
import io.rebalancer.book.event.OrderEnd;
import io.rebalancer.book.event.OrderIds;
import io.rebalancer.book.event.RejectionSink;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.investor.Investor;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.JournalEntry.EntryStatus;
import io.rebalancer.book.ledger.JournalListener;
import io.rebalancer.book.market.MarketRegistry;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Counts fills towards open orders, and ends those. It follows the status of each fill in the
 * journal, so a repeat counts once, and a fill that is refused, cancelled or corrected counts as it
 * does in the account.
 */
public final class OrderTracker implements JournalListener {
  /** The batches that this event or step has changed, or that wait for a replay to finish. */
  private final Map<String, InvestorOrders> unsettled = new LinkedHashMap<>();

  private final OrderIndex index;
  private final MarketRegistry markets;
  private final OrderSink output;
  private final RejectionSink rejections;

  OrderTracker(
      OrderIndex index, MarketRegistry markets, OrderSink output, RejectionSink rejections) {
    this.index = index;
    this.markets = markets;
    this.output = output;
    this.rejections = rejections;
  }

  /** Has the next {@link #settle} look at this investor's open orders, if there are any. */
  public void review(String investorId) {
    if (index.hasOpen(investorId)) {
      unsettled.computeIfAbsent(investorId, index::get);
    }
  }

  private @Nullable OpenBatch batchOf(String investorId) {
    review(investorId);
    InvestorOrders orders = unsettled.get(investorId);
    return orders == null ? null : orders.batch();
  }

  private @Nullable TrackedOrder find(String investorId, String orderId) {
    OpenBatch batch = batchOf(investorId);
    return batch == null ? null : batch.find(orderId);
  }

  private void update(String investorId, TrackedOrder order) {
    unsettled.computeIfPresent(
        investorId, (id, orders) -> orders.with(requireNonNull(orders.batch()).with(order)));
  }

  @Override
  public void statusChanged(
      JournalEntry entry, @Nullable EntryStatus before, @Nullable String orderId) {
    if (orderId == null || !(entry.activity() instanceof Fill fill)) {
      return;
    }
    TrackedOrder order = find(fill.investorId(), orderId);
    boolean corrects = entry.sent() instanceof Correction;
    if (before == null && !corrects) {
      reportIfUnexpected(entry, fill, orderId, order);
    }
    if (order != null && order.matches(fill)) {
      int booked = (isInAccount(entry.status()) ? 1 : 0) - (isInAccount(before) ? 1 : 0);
      // Without an account no correction is applied, so the fill that it replaces still counts.
      int waiting =
          corrects
              ? 0
              : (entry.status() == EntryStatus.WAITING ? 1 : 0)
                  - (before == EntryStatus.WAITING ? 1 : 0);
      update(fill.investorId(), order.plus(times(fill, booked), times(fill, waiting)));
    }
  }

  private static boolean isInAccount(@Nullable EntryStatus status) {
    return status != null && (status.isBooked() || status == EntryStatus.SKIPPED);
  }

  private static BigDecimal times(Fill fill, int factor) {
    return fill.shares().multiply(BigDecimal.valueOf(factor));
  }

  private void reportIfUnexpected(
      JournalEntry entry, Fill fill, String orderId, @Nullable TrackedOrder order) {
    String fault;
    if (order == null || !order.isOpen()) {
      fault = "has ended, or is another account's";
    } else if (!order.matches(fill)) {
      fault =
          "is to %s %s, so the fill does not count towards it"
              .formatted(order.side(), order.symbol());
    } else {
      BigDecimal filled = order.filled(false).add(fill.shares());
      if (!order.isOverfilledBy(filled)
          || hasSplit(order, requireNonNull(batchOf(fill.investorId())), entry.receivedAt())) {
        return;
      }
      fault =
          "is overfilled: it is for %s shares, and this fill would make it %s"
              .formatted(Messages.number(order.shares()), Messages.number(filled));
    }
    rejections.rejected(
        entry.source(),
        "activity %s: its order %s %s. The account books or refuses it as any other fill"
            .formatted(fill.activityId(), orderId, fault));
  }

  /**
   * Takes a broker's or a trader's report. One for an order that has ended is no fault, as it may
   * be a repeat.
   */
  public void end(OrderEnd end, SourceRecord source) {
    TrackedOrder order = find(end.investorId(), end.orderId());
    if (order != null && order.isOpen()) {
      update(
          end.investorId(),
          order.with(
              new TrackedOrder.ReportedEnd(
                  end.filledShares(), end.reason(), reportedAt(end, source))));
      output.endReported(end, source);
      reportIfOverstated(end, source, order);
    } else if (OrderIds.isIssued(end.orderId())) {
      output.untrackedEndReported(end, source);
    } else {
      rejections.rejected(
          source,
          "activity %s: the service issued no order %s".formatted(end.activityId(), end.orderId()));
    }
  }

  /** It may have overtaken a real overfill, so it still counts. */
  private void reportIfOverstated(OrderEnd end, SourceRecord source, TrackedOrder order) {
    if (order.isOverfilledBy(end.filledShares())
        && end.filledShares().compareTo(order.filled(false)) > 0
        && !hasSplit(order, requireNonNull(batchOf(end.investorId())), reportedAt(end, source))) {
      rejections.rejected(
          source,
          "activity %s: its filledShares are %s, but order %s is for %s. It stays open until those fills come, or a newer ORDER_END"
              .formatted(
                  end.activityId(),
                  Messages.number(end.filledShares()),
                  end.orderId(),
                  Messages.number(order.shares())));
    }
  }

  /** A report that is dated ahead must not outrank the trader's that follows it. */
  private static long reportedAt(OrderEnd end, SourceRecord source) {
    return source.timestamp() < 0 ? end.timestamp() : Math.min(end.timestamp(), source.timestamp());
  }

  /**
   * Stores what has changed, and ends the orders that are done. To be called at the end of each
   * event and each step.
   *
   * @param batchEnded is told of each subscribed investor whose last open order has ended
   */
  public void settle(
      Function<String, @Nullable Investor> investors, long now, Consumer<Investor> batchEnded) {
    if (unsettled.isEmpty()) {
      return;
    }
    for (InvestorOrders orders : List.copyOf(unsettled.values())) {
      Investor investor = investors.apply(orders.investorId());
      InvestorOrders after = orders;
      // Midway through a replay, a fill and its correction may both be counted.
      if (investor == null || !investor.isReplaying()) {
        unsettled.remove(orders.investorId());
        after = settled(orders, investor != null && investor.isSubscribed(), now);
      }
      if (!after.equals(index.get(orders.investorId()))) {
        index.put(after);
      }
      if (after.batch() == null && investor != null && investor.isSubscribed()) {
        batchEnded.accept(investor);
      }
    }
  }

  private InvestorOrders settled(InvestorOrders orders, boolean hasAccount, long now) {
    OpenBatch before = requireNonNull(orders.batch());
    OpenBatch after = before.map(order -> order.settled(hasAccount, hasSplit(order, before, now)));
    for (int i = 0; i < after.orders().size(); i++) {
      TrackedOrder order = after.orders().get(i);
      if (before.orders().get(i).isOpen() && !order.isOpen()) {
        output.orderEnded(
            new OrderOutcome(
                orders.investorId(),
                after.sequence(),
                order.orderId(),
                order.state(),
                order.end() == null ? null : order.end().reason(),
                now));
      }
    }
    return after.openCount() > 0
        ? orders.with(after.map(TrackedOrder::withoutEndedReport))
        : orders.afterBatch(
            after.orders().stream()
                .filter(order -> order.filled(hasAccount).signum() <= 0)
                .map(TrackedOrder::symbol)
                .toList(),
            now);
  }

  private boolean hasSplit(TrackedOrder order, OpenBatch batch, long now) {
    return markets.splits(order.symbol()).stream()
        .anyMatch(split -> split.timestamp() > batch.sentAt() && split.timestamp() <= now);
  }
}
