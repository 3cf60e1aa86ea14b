package io.rebalancer.web;

import static java.util.Objects.requireNonNullElse;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.model.Status;
import io.rebalancer.web.cluster.DeskReads;
import io.rebalancer.web.desk.AccountQuery;
import io.rebalancer.web.desk.AttentionReason;
import io.rebalancer.web.desk.DeskFilter;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.Parameters;
import io.rebalancer.web.view.ClusterView;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** All accounts at current prices, for those who review only the exceptions. */
@Controller("/api/v1/desk")
@ExecuteOn(TaskExecutors.BLOCKING)
final class DeskController {
  private static final List<String> REASONS =
      Stream.concat(
              Stream.of(AccountQuery.ANY_REASON),
              Arrays.stream(AttentionReason.values()).map(AttentionReason::name))
          .toList();

  private final ClusterView view;
  private final DeskReads desk;

  DeskController(ClusterView view, DeskReads desk) {
    this.view = view;
    this.desk = desk;
  }

  @Get
  byte[] figures(HttpRequest<?> request) {
    Parameters.requireNone(request);
    return Json.write(desk.figures());
  }

  @Get("/accounts")
  byte[] accounts(HttpRequest<?> request) {
    Parameters query =
        new Parameters(
            request,
            "limit",
            "offset",
            "search",
            "status",
            "marketId",
            "modelId",
            "attention",
            "sort",
            "order");
    String attention = query.choice("attention", REASONS);
    AccountQuery search =
        new AccountQuery(
            filter(query),
            query.choice("status", List.of(Status.values())),
            attention,
            requireNonNullElse(
                query.choice("sort", AccountQuery.COLUMNS),
                attention == null ? "investorId" : "attention"),
            Page.isDescending(query));
    return Json.write(
        Page.atOffset(query, (offset, limit) -> desk.accounts(search, offset, limit)));
  }

  @Get("/approvals")
  byte[] approvals(HttpRequest<?> request) {
    Parameters query = new Parameters(request, "limit", "offset", "search", "marketId", "modelId");
    DeskFilter filter = filter(query);
    return Json.write(
        Page.atOffset(query, (offset, limit) -> desk.approvals(filter, offset, limit)));
  }

  private DeskFilter filter(Parameters query) {
    String modelId = query.text("modelId");
    return new DeskFilter(
        requireNonNullElse(query.text("search"), ""),
        query.text("marketId"),
        modelId == null ? null : view.awaitCurrent().models().catalog().affectedBy(modelId));
  }
}
