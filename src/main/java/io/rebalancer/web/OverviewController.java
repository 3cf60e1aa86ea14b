package io.rebalancer.web;

import static java.util.Objects.requireNonNullElse;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.model.Status;
import io.rebalancer.stream.StreamsRuntime;
import io.rebalancer.web.cluster.InvestorReads;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.Parameters;
import io.rebalancer.web.view.ClusterView;
import io.rebalancer.web.view.InvestorFilter;
import io.rebalancer.web.view.InvestorQuery;
import java.util.List;

/** What the dashboard's Operations page shows. */
@Controller("/api/v1")
@ExecuteOn(TaskExecutors.BLOCKING)
final class OverviewController {
  private final ClusterView view;
  private final InvestorReads investors;
  private final StreamsRuntime runtime;

  OverviewController(ClusterView view, InvestorReads investors, StreamsRuntime runtime) {
    this.view = view;
    this.investors = investors;
    this.runtime = runtime;
  }

  @Get("/overview")
  byte[] overview(HttpRequest<?> request) {
    Parameters.requireNone(request);
    return Json.write(Overview.of(view.awaitCurrent(), investors.countByStatus(), runtime.ready()));
  }

  @Get("/investors")
  byte[] investors(HttpRequest<?> request) {
    Parameters query =
        new Parameters(request, "search", "status", "sort", "order", "offset", "limit");
    InvestorQuery search =
        new InvestorQuery(
            new InvestorFilter(
                requireNonNullElse(query.text("search"), ""),
                query.choice("status", List.of(Status.values())),
                null),
            requireNonNullElse(query.choice("sort", InvestorQuery.COLUMNS), "investorId"),
            Page.isDescending(query));
    return Json.write(
        Page.atOffset(query, (offset, limit) -> investors.rowsAt(search, offset, limit)));
  }
}
