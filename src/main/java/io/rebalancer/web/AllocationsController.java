package io.rebalancer.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.util.RawValue;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.json.StoredJson;
import io.rebalancer.model.Status;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.Parameters;
import io.rebalancer.web.view.AllocationHistory;
import io.rebalancer.web.view.AllocationIndex;
import io.rebalancer.web.view.ClusterView;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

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

  private final ClusterView view;

  AllocationsController(ClusterView view) {
    this.view = view;
  }

  /**
   * Pages by id and not by offset, so that no investor is missed or repeated while others subscribe
   * or leave.
   */
  @Get
  byte[] page(HttpRequest<?> request) {
    Parameters query = new Parameters(request, "limit", "after", "status", "marketId");
    int limit = query.number("limit", Page.DEFAULT_SIZE, 1, Page.LARGEST_SIZE);
    Predicate<AllocationHistory> wanted =
        filter(query.choice("status", List.of(Status.values())), query.text("marketId"));
    AllocationIndex investors = view.awaitCurrent().investors();
    String last = query.text("after");
    List<RawValue> items = new ArrayList<>();
    String next = null;
    int bytes = 0;
    for (AllocationHistory investor : last == null ? investors.all() : investors.after(last)) {
      if (!wanted.test(investor)) {
        continue;
      }
      if (items.size() == limit || bytes > PAGE_BYTES) {
        next = query.urlWith("after", String.valueOf(last));
        break;
      }
      byte[] allocation = investor.allocation();
      items.add(new RawValue(new String(allocation, UTF_8)));
      bytes += allocation.length;
      last = investor.summary().investorId();
    }
    return Json.write(new Page<>(items, investors.all().stream().filter(wanted).count(), next));
  }

  private static Predicate<AllocationHistory> filter(
      @Nullable Status status, @Nullable String marketId) {
    return investor ->
        (status == null || investor.summary().status() == status)
            && (marketId == null || investor.summary().marketId().equals(marketId));
  }

  /**
   * With {@code wait}, gives the service that many seconds to reach a conclusion. It polls the
   * view, which holds no thread and needs no clean-up when the client leaves.
   */
  @Get(Parameters.ID)
  Mono<byte[]> newest(HttpRequest<?> request) {
    Parameters query = new Parameters(request, "wait");
    String id = query.id();
    Duration wait = Duration.ofSeconds(query.number("wait", 0, 0, MAX_WAIT_SECONDS));
    AllocationIndex investors = view.awaitCurrent().investors();
    Mono<byte[]> newest = Mono.fromSupplier(() -> require(investors, id).allocation());
    return wait.isZero()
        ? newest
        : Flux.interval(Duration.ZERO, POLL)
            .take(wait)
            .any(tick -> isConcluded(investors.find(id)))
            .then(newest);
  }

  private static boolean isConcluded(@Nullable AllocationHistory investor) {
    return investor != null && CONCLUDED.contains(investor.summary().status());
  }

  @Get(Parameters.ID + "/history")
  byte[] history(HttpRequest<?> request) {
    return Json.write(Page.whole(investor(request).recent()));
  }

  @Get(value = Parameters.ID + "/trades.csv", produces = MediaType.TEXT_CSV)
  HttpResponse<byte[]> trades(HttpRequest<?> request) {
    String csv = TradesCsv.write(StoredJson.allocation(investor(request).allocation()));
    return HttpResponse.ok(csv.getBytes(UTF_8))
        .contentType("text/csv; charset=utf-8")
        .header(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=trades.csv");
  }

  private AllocationHistory investor(HttpRequest<?> request) {
    String id = Parameters.id(request);
    return require(view.awaitCurrent().investors(), id);
  }

  private static AllocationHistory require(AllocationIndex investors, String id) {
    AllocationHistory investor = investors.find(id);
    if (investor == null) {
      throw ApiException.notFound("allocation for the investor", id);
    }
    return investor;
  }
}
