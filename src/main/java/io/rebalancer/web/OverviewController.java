package io.rebalancer.web;

import static java.util.Objects.requireNonNullElse;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.model.Status;
import io.rebalancer.stream.StreamsRuntime;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.Parameters;
import io.rebalancer.web.view.AllocationSummary;
import io.rebalancer.web.view.ClusterView;
import io.rebalancer.web.view.InvestorQuery;
import java.util.List;

/** What the dashboard's first page shows. */
@Controller("/api/v1")
@ExecuteOn(TaskExecutors.BLOCKING)
final class OverviewController {
  private final ClusterView view;
  private final StreamsRuntime runtime;

  OverviewController(ClusterView view, StreamsRuntime runtime) {
    this.view = view;
    this.runtime = runtime;
  }

  @Get("/overview")
  byte[] overview(HttpRequest<?> request) {
    Parameters.requireNone(request);
    return Json.write(Overview.of(view.awaitCurrent(), runtime.ready()));
  }

  @Get("/investors")
  byte[] investors(HttpRequest<?> request) {
    Parameters query =
        new Parameters(request, "search", "status", "sort", "order", "offset", "limit");
    InvestorQuery search =
        new InvestorQuery(
            requireNonNullElse(query.text("search"), ""),
            query.choice("status", List.of(Status.values())),
            requireNonNullElse(query.choice("sort", InvestorQuery.COLUMNS), "investorId"),
            "descending".equals(query.choice("order", List.of("ascending", "descending"))));
    int offset = query.number("offset", 0, 0, Integer.MAX_VALUE);
    int limit = query.number("limit", Page.DEFAULT_SIZE, 1, Page.LARGEST_SIZE);
    List<AllocationSummary> rows = search.run(view.awaitCurrent().investors());
    List<AllocationSummary> items = rows.stream().skip(offset).limit(limit).toList();
    int end = offset + items.size();
    String next = end < rows.size() ? query.urlWith("offset", String.valueOf(end)) : null;
    return Json.write(new Page<>(items, rows.size(), next));
  }
}
