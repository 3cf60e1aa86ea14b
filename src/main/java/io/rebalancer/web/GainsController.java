package io.rebalancer.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.book.ledger.GainsReport.GainPlace;
import io.rebalancer.model.Subscription;
import io.rebalancer.web.cluster.InvestorReads;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.Parameters;
import io.rebalancer.web.view.GainsSelection;
import java.time.LocalDate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An investor's realised gains, lot by lot, in the order of sale. */
@Controller("/api/v1/subscriptions")
@ExecuteOn(TaskExecutors.BLOCKING)
final class GainsController {
  private static final Pattern PLACE = Pattern.compile("(-?\\d{1,18})\\.(\\d{1,18})\\.(\\d{1,18})");
  private static final int LAST_YEAR = 9999;

  private final InvestorReads investors;

  GainsController(InvestorReads investors) {
    this.investors = investors;
  }

  /** Pages by the place of a row, so that none is missed or repeated while late sales arrive. */
  @Get(Parameters.ID + "/gains")
  byte[] page(HttpRequest<?> request) {
    Parameters query = new Parameters(request, "year", "from", "to", "limit", "after");
    GainsSelection found = select(query, after(query), Page.limit(query));
    GainPlace last = found.last();
    String next =
        last == null
            ? null
            : query.urlWith("after", last.timestamp() + "." + last.rank() + "." + last.row());
    return Json.write(GainsResponse.of(found, next));
  }

  @Get(value = Parameters.ID + "/gains.csv", produces = MediaType.TEXT_CSV)
  HttpResponse<byte[]> csv(HttpRequest<?> request) {
    Parameters query = new Parameters(request, "year", "from", "to");
    String csv = GainsCsv.write(query.id(), select(query, null, Integer.MAX_VALUE).rows());
    return Csv.download("gains.csv", csv.getBytes(UTF_8));
  }

  private GainsSelection select(Parameters query, @Nullable GainPlace after, int limit) {
    LocalDate from = query.date("from");
    LocalDate to = query.date("to");
    if (query.text("year") != null) {
      if (from != null || to != null) {
        throw query.invalid("year", "left out where from or to is given");
      }
      int year = query.number("year", 0, 1, LAST_YEAR);
      Subscription terms = investors.findSubscription(query.id());
      from = (terms == null ? Subscription.DEFAULT_YEAR_START : terms.yearStart()).atYear(year);
      to = from.plusYears(1).minusDays(1);
    } else if (from != null && to != null && to.isBefore(from)) {
      throw query.invalid("to", "on or after from, " + from);
    }
    return investors.gains(query.id(), from, to, after, limit);
  }

  private static @Nullable GainPlace after(Parameters query) {
    Matcher place = Page.after(query, PLACE);
    if (place == null) {
      return null;
    }
    return new GainPlace(
        Long.parseLong(place.group(1)),
        Long.parseLong(place.group(2)),
        Long.parseLong(place.group(3)));
  }
}
