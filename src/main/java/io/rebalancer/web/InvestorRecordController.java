package io.rebalancer.web;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.record.query.ActivityQueries;
import io.rebalancer.record.query.DecisionQueries;
import io.rebalancer.record.query.PageRequest;
import io.rebalancer.record.query.RowPage;
import io.rebalancer.record.query.TimeRange;
import io.rebalancer.web.cluster.InvestorReads;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.Parameters;
import java.util.Optional;
import java.util.function.Function;

/** An investor's decisions and activity. They outlast the subscription. */
@Controller("/api/v1/subscriptions")
@ExecuteOn(TaskExecutors.BLOCKING)
final class InvestorRecordController {
  private static final String DECISION = Parameters.ID + "/decisions/{sequence:[^/]+}";

  private interface PageQuery<T> {
    RowPage.Counted<T> read(String investorId, TimeRange range, PageRequest request);
  }

  private interface DecisionQuery<T> {
    Optional<T> read(String investorId, long sequence, TimeRange range);
  }

  private final RecordReads record;
  private final DecisionQueries decisions;
  private final ActivityQueries activity;
  private final InvestorReads investors;

  InvestorRecordController(RecordReads record, InvestorReads investors) {
    this.record = record;
    this.decisions = new DecisionQueries(record.reader());
    this.activity = new ActivityQueries(record.reader());
    this.investors = investors;
  }

  @Get(Parameters.ID + "/decisions")
  byte[] decisions(HttpRequest<?> request) {
    return page(request, decisions::page, RecordItems::decision);
  }

  @Get(DECISION)
  byte[] decision(HttpRequest<?> request, String sequence) {
    return Json.write(RecordItems.decision(find(request, sequence, "decision", decisions::find)));
  }

  @Get(DECISION + "/problem")
  byte[] problem(HttpRequest<?> request, String sequence) {
    return find(request, sequence, "recorded problem", decisions::problem);
  }

  @Get(Parameters.ID + "/activity")
  byte[] activity(HttpRequest<?> request) {
    return page(request, activity::page, RecordItems::activity);
  }

  private <T> byte[] page(HttpRequest<?> request, PageQuery<T> rows, Function<T, ?> item) {
    Parameters query = new Parameters(request, "from", "to", "order", "limit", "after");
    String id = query.id();
    TimeRange range = RecordParameters.range(query);
    PageRequest page = RecordParameters.request(query);
    RowPage.Counted<T> found = record.current(() -> rows.read(id, range, page));
    // An investor who subscribed before the record began may have no row yet.
    if (found.total() == 0
        && !record.read(() -> activity.hasAny(id))
        && investors.findSubscription(id) == null) {
      throw ApiException.notFound("investor", id);
    }
    return Json.write(RecordParameters.page(query, found, item));
  }

  private <T> T find(HttpRequest<?> request, String sequence, String what, DecisionQuery<T> row) {
    Parameters query = new Parameters(request, "from", "to");
    String id = query.id();
    TimeRange range = RecordParameters.range(query);
    if (!sequence.matches("\\d{1,18}")) {
      throw new InvalidInputException(
          "sequence", "is \"" + sequence + "\", but must be a whole number");
    }
    return record
        .current(() -> row.read(id, Long.parseLong(sequence), range))
        .orElseThrow(
            () -> ApiException.notFound(what + " with the sequence " + sequence + " of", id));
  }
}
