package io.rebalancer.book;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.event.Approval;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.event.OrderEnd;
import io.rebalancer.book.order.ApprovalResult;
import io.rebalancer.book.order.Order;
import io.rebalancer.book.order.OrderBatch;
import io.rebalancer.model.Account;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Subscription;
import java.math.BigDecimal;
import java.util.List;

/** Plays the broker and the trader of a {@link BookFixture}. */
final class OrderFixture {
  private OrderFixture() {}

  /** An account of 10,000 in cash that tracks 60/30/10. */
  static Subscription.Builder account(Policy.Orders mode) {
    return terms(mode).account(new Account(10_000, List.of(), null));
  }

  static Subscription.Builder terms(Policy.Orders mode) {
    return BookFixture.tracking().policy(Policy.DEFAULT.withOrders(mode));
  }

  static OrderBatch lastBatch(BookFixture book) {
    return book.batches.get(book.batches.size() - 1);
  }

  static Order order(BookFixture book, String symbol) {
    return lastBatch(book).orders().stream()
        .filter(order -> order.symbol().equals(symbol))
        .findAny()
        .orElseThrow();
  }

  static Fill fillOf(Order order, String id, double shares, long time) {
    return BookFixture.fill(id, order.side(), order.symbol(), shares, order.referencePrice(), time)
        .withOrderId(order.orderId());
  }

  static void fill(BookFixture book, Order order, double shares) {
    book.send(fillOf(order, "f" + book.offset, shares, book.later()));
  }

  static void fillAll(BookFixture book) {
    lastBatch(book).orders().forEach(order -> fill(book, order, order.shares().doubleValue()));
  }

  static void end(BookFixture book, Order order, double filled) {
    book.send(
        new OrderEnd(
            "e" + book.offset,
            order.investorId(),
            order.orderId(),
            BigDecimal.valueOf(filled),
            "expired",
            book.now));
  }

  static void rejectAll(BookFixture book) {
    lastBatch(book).orders().forEach(order -> end(book, order, 0));
  }

  static void pause(BookFixture book, boolean paused) {
    book.send(new MarketPause("m", paused, "tess", null, book.later()));
  }

  static ApprovalResult approve(BookFixture book, long sequence) {
    return approve(book, "request-" + book.offset, sequence);
  }

  static ApprovalResult approve(BookFixture book, String requestId, long sequence) {
    int before = book.approvals.size();
    book.send(new Approval(requestId, BookFixture.ANN, sequence, "tess", book.now));
    assertThat(book.approvals).hasSize(before + 1);
    return book.approvals.get(before);
  }

  static long sequence(BookFixture book) {
    return book.last().stamp().sequence();
  }
}
