package io.rebalancer.web;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.book.event.ClockSkew;
import io.rebalancer.history.study.Frontier;
import io.rebalancer.json.AllocationJson;
import io.rebalancer.json.ProblemJson;
import io.rebalancer.json.SubscriptionJson;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import io.rebalancer.web.cluster.InvestorReads;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.Parameters;
import io.rebalancer.web.http.RequestBodies;
import io.rebalancer.web.view.CachedMarket;
import io.rebalancer.web.view.ClusterView;
import java.util.List;
import java.util.stream.Stream;

/**
 * Solves on request, and stores nothing. {@code /solve} parses its problem inside the {@link
 * SolvePool} too, since parsing a large market is slow.
 */
@Controller("/api/v1")
@Consumes(MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class SolveController {
  /** The time limit of a what-if or a frontier, for which someone is waiting at a screen. */
  private static final int INTERACTIVE_MILLIS = 3000;

  private static final int FRONTIER_POINTS = 16;

  private final Solver solver = new Solver();
  private final SolvePool pool;
  private final RequestBodies bodies;
  private final ClusterView view;
  private final InvestorReads investors;

  SolveController(SolvePool pool, RequestBodies bodies, ClusterView view, InvestorReads investors) {
    this.pool = pool;
    this.bodies = bodies;
    this.view = view;
    this.investors = investors;
  }

  @Post("/solve")
  byte[] solve(HttpRequest<?> request) {
    Parameters.requireNone(request);
    return bodies.use(
        request,
        body ->
            pool.run(effort -> AllocationJson.write(solver.solve(ProblemJson.read(body), effort))));
  }

  @Post("/subscriptions" + Parameters.ID + "/what-if")
  byte[] whatIf(HttpRequest<?> request) {
    Problem problem = liveProblem(request);
    Allocation answer =
        pool.run(effort -> solver.solve(problem, Effort.ofMillis(interactiveMillis(effort))));
    String clockWarning = view.markets().clockWarning(problem.market());
    List<String> warnings =
        Stream.concat(answer.warnings().stream(), Stream.ofNullable(clockWarning)).toList();
    return AllocationJson.write(answer.stamped(null, warnings));
  }

  @Post("/subscriptions" + Parameters.ID + "/frontier")
  byte[] frontier(HttpRequest<?> request) {
    Problem problem = liveProblem(request);
    return Json.write(
        FrontierResponse.of(
            pool.run(
                effort -> Frontier.within(problem, FRONTIER_POINTS, interactiveMillis(effort)))));
  }

  private static double interactiveMillis(Effort effort) {
    return Math.min(effort.millis(), INTERACTIVE_MILLIS);
  }

  /** The request's subscription, at the prices that the service would use now. */
  private Problem liveProblem(HttpRequest<?> request) {
    String id = Parameters.id(request);
    Subscription given = bodies.use(request, body -> SubscriptionJson.read(body, id));
    Subscription subscription = withKeptAccount(given);
    CachedMarket market = view.awaitCurrent().markets().find(given.marketId());
    if (market == null) {
      throw ApiException.conflict("The market \"" + given.marketId() + "\" has not come yet.");
    }
    try {
      given.requireDatedBy(ClockSkew.latestDate(System.currentTimeMillis()));
      return view.markets().quotes(market.id()).problem(market.market(), subscription);
    } catch (InvalidInputException e) {
      throw e.field().startsWith("prices.")
          ? ApiException.conflict(
              "No price of " + e.field().substring("prices.".length()) + " has come yet.")
          : e.within("subscription");
    }
  }

  /** Fills in what a {@code PUT} of this subscription would keep of the investor's account. */
  private Subscription withKeptAccount(Subscription given) {
    Subscription kept =
        given.account() == null
            ? investors.subscription(given.investorId())
            : investors.findSubscription(given.investorId());
    if (kept == null) {
      return given;
    }
    return given.toBuilder()
        .account(given.account() != null ? given.account() : kept.account())
        .reserve(given.reserve() != null ? given.reserve() : kept.reserve())
        .yearToDate(given.yearToDate() != null ? given.yearToDate() : kept.yearToDate())
        .lossSales(given.lossSales() != null ? given.lossSales() : kept.lossSales())
        .build();
  }
}
