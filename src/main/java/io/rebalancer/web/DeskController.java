package io.rebalancer.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Status;
import io.rebalancer.web.cluster.DeskReads;
import io.rebalancer.web.desk.AccountQuery;
import io.rebalancer.web.desk.AttentionReason;
import io.rebalancer.web.desk.DeskFilter;
import io.rebalancer.web.desk.TradingStage;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.Parameters;
import io.rebalancer.web.view.ClusterView;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
            "investorIds",
            "status",
            "stage",
            "marketId",
            "modelId",
            "attention",
            "sort",
            "order");
    String attention = query.choice("attention", REASONS);
    AccountQuery search =
        new AccountQuery(
            filter(query),
            investorIds(query),
            query.choice("status", List.of(Status.values())),
            query.choice("stage", List.of(TradingStage.values())),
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

  private static @Nullable Set<String> investorIds(Parameters query) {
    String text = query.text("investorIds");
    if (text == null) {
      return null;
    }
    try {
      JsonNode ids = Json.read(text.getBytes(UTF_8), JsonNode.class);
      if (ids.isArray() && ids.valueStream().allMatch(JsonNode::isTextual)) {
        return ids.valueStream().map(JsonNode::asText).collect(Collectors.toSet());
      }
    } catch (UncheckedIOException notJson) {
      // It is refused below.
    }
    throw new InvalidInputException("investorIds", "must be a JSON array, such as [\"ada\"]");
  }

  private DeskFilter filter(Parameters query) {
    String modelId = query.text("modelId");
    return new DeskFilter(
        requireNonNullElse(query.text("search"), ""),
        query.text("marketId"),
        modelId == null ? null : view.awaitCurrent().models().catalog().affectedBy(modelId));
  }
}
