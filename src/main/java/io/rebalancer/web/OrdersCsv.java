package io.rebalancer.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.book.order.Order;
import io.rebalancer.json.OrderJson;
import io.rebalancer.record.query.OrderBlock;
import io.rebalancer.record.query.OrderRow;
import io.rebalancer.record.query.RowKey;
import io.rebalancer.record.query.RowPage;
import io.rebalancer.web.RecordItems.BlockItem;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/** Orders and their blocks as tables. */
final class OrdersCsv {
  private static final Logger LOG = LoggerFactory.getLogger(OrdersCsv.class);

  private static final List<String> ORDER_COLUMNS =
      List.of(
          "orderId",
          "investorId",
          "marketId",
          "sequence",
          "symbol",
          "side",
          "shares",
          "referencePrice",
          "currency",
          "timestamp",
          "state",
          "filledShares",
          "endedAt",
          "reason",
          "taxLots");

  private static final List<String> BLOCK_COLUMNS =
      List.of(
          "marketId",
          "symbol",
          "side",
          "orders",
          "shares",
          "filledShares",
          "openShares",
          "value",
          "currency");

  /** Its quote is never closed, so a strict reader of CSV fails on it too. */
  private static final String INCOMPLETE =
      "\"ERROR: this file is incomplete, since the record could not be read to its end.\r\n";

  /** The cut discards what has not been sent yet, so the last line gets time to leave. */
  private static final Duration BEFORE_CUT = Duration.ofSeconds(1);

  private OrdersCsv() {}

  /**
   * Reads a page whenever the client has taken the one before. If that fails, the response is cut
   * off. It first gets a last line that says so, since a proxy may hide the cut.
   */
  static Flux<byte[]> orders(
      RowPage<OrderRow> first, Function<RowKey, RowPage<OrderRow>> pageAfter, Scheduler threads) {
    Flux<RowPage<OrderRow>> pages =
        Flux.generate(
            () -> first,
            (previous, sink) -> {
              RowKey next = previous.next();
              if (next == null) {
                sink.complete();
                return previous;
              }
              RowPage<OrderRow> page = pageAfter.apply(next);
              sink.next(page);
              return page;
            });
    return pages
        .subscribeOn(threads)
        .map(page -> Csv.lines(rows(page)))
        .doOnError(failure -> LOG.warn("An export of orders was cut off: {}", failure.toString()))
        .onErrorResume(
            failure ->
                Mono.just(INCOMPLETE).concatWith(Mono.delay(BEFORE_CUT).then(Mono.error(failure))))
        .startWith(Csv.table(ORDER_COLUMNS, rows(first)))
        .map(text -> text.getBytes(UTF_8));
  }

  static String blocks(List<OrderBlock> blocks) {
    return Csv.table(BLOCK_COLUMNS, blocks.stream().map(RecordItems::block).map(OrdersCsv::cells));
  }

  private static Stream<List<String>> rows(RowPage<OrderRow> page) {
    return page.rows().stream().map(OrdersCsv::cells);
  }

  private static List<String> cells(OrderRow row) {
    Order order = OrderJson.read(row.document().getBytes(UTF_8));
    return List.of(
        Csv.text(order.orderId()),
        Csv.text(order.investorId()),
        Csv.text(order.marketId()),
        String.valueOf(order.sequence()),
        Csv.text(order.symbol()),
        order.side().name(),
        Csv.number(order.shares()),
        Csv.number(order.referencePrice()),
        Csv.text(order.currency()),
        time(order.timestamp()),
        row.state().name(),
        Csv.number(row.filledShares()),
        time(row.endedAt()),
        Csv.text(row.reason()),
        Csv.taxLots(order.taxLots()));
  }

  private static List<String> cells(BlockItem block) {
    return List.of(
        Csv.text(block.marketId()),
        Csv.text(block.symbol()),
        block.side().name(),
        String.valueOf(block.orders()),
        Csv.number(block.shares()),
        Csv.number(block.filledShares()),
        Csv.number(block.openShares()),
        Csv.number(block.value()),
        Csv.text(block.currency()));
  }

  private static String time(@Nullable Long millis) {
    return millis == null ? "" : Instant.ofEpochMilli(millis).toString();
  }
}
