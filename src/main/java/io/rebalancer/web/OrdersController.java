package io.rebalancer.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.book.order.OrderState;
import io.rebalancer.model.Side;
import io.rebalancer.record.query.OrderBlock;
import io.rebalancer.record.query.OrderBlock.BlockKey;
import io.rebalancer.record.query.OrderFilter;
import io.rebalancer.record.query.OrderQueries;
import io.rebalancer.record.query.OrderRow;
import io.rebalancer.record.query.PageRequest;
import io.rebalancer.record.query.RowKey;
import io.rebalancer.record.query.RowPage;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.Parameters;
import jakarta.inject.Named;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** The orders in the record, one by one and summed into blocks. */
@Controller("/api/v1")
@ExecuteOn(TaskExecutors.BLOCKING)
final class OrdersController {
  private static final List<String> FILTERS =
      List.of("investorId", "marketId", "state", "symbol", "side", "from", "to");

  private final RecordReads record;
  private final OrderQueries orders;
  private final Scheduler threads;

  OrdersController(RecordReads record, @Named(TaskExecutors.BLOCKING) ExecutorService threads) {
    this.record = record;
    this.orders = new OrderQueries(record.reader());
    this.threads = Schedulers.fromExecutor(threads);
  }

  @Get("/orders")
  byte[] page(HttpRequest<?> request) {
    Parameters query = filtersAnd(request, "order", "limit", "after");
    OrderFilter filter = filter(query);
    PageRequest page = RecordParameters.request(query);
    return Json.write(
        RecordParameters.page(
            query, record.current(() -> orders.page(filter, page)), RecordItems::order));
  }

  /** The first page is read before the status goes out, so that it can still be a 503. */
  @Get(value = "/orders.csv", produces = MediaType.TEXT_CSV)
  HttpResponse<Flux<byte[]>> csv(HttpRequest<?> request) {
    Parameters query = filtersAnd(request, "order");
    OrderFilter filter = filter(query);
    boolean newestFirst = RecordParameters.newestFirst(query);
    long lastId = record.current(orders::lastId);
    return Csv.download(
        "orders.csv",
        OrdersCsv.orders(
            exportPage(lastId, filter, newestFirst, null),
            after -> exportPage(lastId, filter, newestFirst, after),
            threads));
  }

  private RowPage<OrderRow> exportPage(
      long lastId, OrderFilter filter, boolean newestFirst, @Nullable RowKey after) {
    PageRequest page = new PageRequest(newestFirst, after, Page.LARGEST_SIZE);
    return record.read(() -> orders.pageUpTo(lastId, filter, page));
  }

  @Get("/orders/blocks")
  byte[] blocks(HttpRequest<?> request) {
    Parameters query = filtersAnd(request, "limit", "after");
    int limit = Page.limit(query);
    BlockKey after = blockAfter(query);
    List<OrderBlock> all = blocksOf(query);
    List<OrderBlock> rest =
        all.stream()
            .filter(block -> after == null || BlockKey.ORDER.compare(block.key(), after) > 0)
            .toList();
    String next =
        rest.size() > limit ? query.urlWith("after", cursor(rest.get(limit - 1).key())) : null;
    return Json.write(
        new Page<>(rest.stream().limit(limit).map(RecordItems::block).toList(), all.size(), next));
  }

  @Get(value = "/orders/blocks.csv", produces = MediaType.TEXT_CSV)
  HttpResponse<byte[]> blocksCsv(HttpRequest<?> request) {
    return Csv.download(
        "blocks.csv", OrdersCsv.blocks(blocksOf(filtersAnd(request))).getBytes(UTF_8));
  }

  private List<OrderBlock> blocksOf(Parameters query) {
    OrderFilter filter = filter(query);
    return record.current(() -> orders.blocks(filter));
  }

  private static Parameters filtersAnd(HttpRequest<?> request, String... others) {
    return new Parameters(
        request, Stream.concat(FILTERS.stream(), Stream.of(others)).toArray(String[]::new));
  }

  private static OrderFilter filter(Parameters query) {
    return new OrderFilter(
        query.text("investorId"),
        query.text("marketId"),
        query.choice("state", List.of(OrderState.values())),
        query.text("symbol"),
        query.choice("side", List.of(Side.values())),
        RecordParameters.range(query));
  }

  private static String cursor(BlockKey key) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(Json.write(key));
  }

  private static @Nullable BlockKey blockAfter(Parameters query) {
    String cursor = query.text("after");
    if (cursor == null) {
      return null;
    }
    BlockKey key;
    try {
      key = Json.read(Base64.getUrlDecoder().decode(cursor), BlockKey.class);
    } catch (IllegalArgumentException | UncheckedIOException e) {
      key = null;
    }
    if (key == null) {
      throw Page.invalidAfter(query);
    }
    return key;
  }
}
