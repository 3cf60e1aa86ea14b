package io.rebalancer.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.util.RawValue;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.json.StoredJson;
import io.rebalancer.model.Status;
import io.rebalancer.web.cluster.InvestorReads;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.Parameters;
import io.rebalancer.web.view.AllocationSummary;
import io.rebalancer.web.view.InvestorFilter;
import io.rebalancer.web.view.Selection;
import jakarta.inject.Named;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** The newest allocation of each investor, byte for byte as it was published. */
@Controller("/api/v1/allocations")
@ExecuteOn(TaskExecutors.BLOCKING)
final class AllocationsController {
  /** A page of very large allocations ends early. */
  private static final int PAGE_BYTES = 8 << 20;

  private static final int MAX_WAIT_SECONDS = 120;
  private static final Duration POLL = Duration.ofMillis(50);

  /** The statuses that neither more data nor a longer search is expected to change. */
  private static final Set<Status> CONCLUDED =
      Set.of(Status.OPTIMAL, Status.INFEASIBLE, Status.HOLD);

  private final InvestorReads investors;
  private final Scheduler threads;

  AllocationsController(
      InvestorReads investors, @Named(TaskExecutors.BLOCKING) ExecutorService threads) {
    this.threads = Schedulers.fromExecutor(threads);
    this.investors = investors;
  }

  /**
   * Pages by id and not by offset, so that no investor is missed or repeated while others subscribe
   * or leave.
   */
  @Get
  byte[] page(HttpRequest<?> request) {
    Parameters query = new Parameters(request, "limit", "after", "status", "marketId");
    int limit = Page.limit(query);
    InvestorFilter filter =
        new InvestorFilter(
            "", query.choice("status", List.of(Status.values())), query.text("marketId"));
    Selection<AllocationSummary> rows = investors.rowsAfter(filter, query.text("after"), limit);
    List<String> ids = rows.rows().stream().map(AllocationSummary::investorId).toList();
    Map<String, byte[]> allocations = investors.allocations(ids, filter, PAGE_BYTES);
    List<RawValue> items = new ArrayList<>();
    int taken = 0;
    for (int bytes = 0; taken < ids.size() && bytes <= PAGE_BYTES; taken++) {
      // An investor may have left, or changed its status, since it was listed.
      byte[] allocation = allocations.get(ids.get(taken));
      if (allocation != null) {
        items.add(new RawValue(new String(allocation, UTF_8)));
        bytes += allocation.length;
      }
    }
    boolean more = taken > 0 && rows.before() + taken < rows.total();
    String next = more ? query.urlWith("after", ids.get(taken - 1)) : null;
    return Json.write(new Page<>(items, rows.total(), next));
  }

  /**
   * With {@code wait}, gives the service that many seconds to reach a conclusion. It polls, which
   * holds no thread in between, follows a book that moves, and needs no clean-up when the client
   * leaves.
   */
  @Get(Parameters.ID)
  Mono<byte[]> newest(HttpRequest<?> request) {
    Parameters query = new Parameters(request, "wait");
    String id = query.id();
    Duration wait = Duration.ofSeconds(query.number("wait", 0, 0, MAX_WAIT_SECONDS));
    if (wait.isZero()) {
      return Mono.just(investors.allocation(id));
    }
    return blocking(() -> investors.peekStatus(id))
        .repeatWhen(polls -> polls.delayElements(POLL))
        .take(wait)
        .any(CONCLUDED::contains)
        .then(blocking(() -> investors.allocation(id)));
  }

  private <T> Mono<T> blocking(Callable<@Nullable T> read) {
    return Mono.fromCallable(read).subscribeOn(threads);
  }

  @Get(Parameters.ID + "/history")
  byte[] history(HttpRequest<?> request) {
    return Json.write(Page.whole(investors.history(Parameters.id(request))));
  }

  @Get(value = Parameters.ID + "/trades.csv", produces = MediaType.TEXT_CSV)
  HttpResponse<byte[]> trades(HttpRequest<?> request) {
    String csv =
        TradesCsv.write(StoredJson.allocation(investors.allocation(Parameters.id(request))));
    return Csv.download("trades.csv", csv.getBytes(UTF_8));
  }
}
