package io.rebalancer.web;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.history.study.Frontier;
import io.rebalancer.json.AllocationJson;
import io.rebalancer.json.ProblemJson;
import io.rebalancer.json.SubscriptionDocument;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.catalog.ModelCatalog;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import io.rebalancer.web.cluster.InvestorReads;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.Parameters;
import io.rebalancer.web.http.RequestBodies;
import io.rebalancer.web.view.ClusterView;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
    Problem problem = read(request).problem();
    return AllocationJson.write(pool.run(effort -> solveLive(problem, effort)));
  }

  @Post("/subscriptions" + Parameters.ID + "/comparison")
  byte[] comparison(HttpRequest<?> request) {
    WhatIf whatIf = read(request);
    AccountView kept = whatIf.kept();
    if (kept == null) {
      throw InvestorReads.notSubscribed(whatIf.proposed().investorId());
    }
    String marketId = kept.subscription().marketId();
    if (!marketId.equals(whatIf.market().marketId())) {
      throw new InvalidInputException(
          "subscription.marketId",
          "is \"%s\", but must be the account's market, \"%s\", to compare at the same prices"
              .formatted(whatIf.market().marketId(), marketId));
    }
    Problem changed = whatIf.problem();
    Allocation current = pool.run(effort -> solveInForce(kept, whatIf, effort));
    // Two searches that run out of time could differ although their terms do not.
    Allocation proposed =
        kept.modelFault() == null && whatIf.proposed().equals(kept.subscription())
            ? current
            : pool.run(effort -> solveLive(changed, effort));
    return Json.write(
        new ComparisonResponse(
            whatIf.quotes().asOf(),
            kept.accountVersion(),
            Json.raw(AllocationJson.write(current)),
            Json.raw(AllocationJson.write(proposed))));
  }

  @Post("/subscriptions" + Parameters.ID + "/frontier")
  byte[] frontier(HttpRequest<?> request) {
    WhatIf whatIf = read(request);
    Problem problem = whatIf.problem();
    Frontier frontier =
        pool.run(effort -> Frontier.within(problem, FRONTIER_POINTS, interactiveMillis(effort)));
    return Json.write(FrontierResponse.of(frontier, whatIf.quotes().asOf()));
  }

  /** Terms that wait are no error here, since the proposed ones may be their remedy. */
  private Allocation solveInForce(AccountView kept, WhatIf whatIf, Effort effort) {
    if (kept.modelFault() != null) {
      return waiting(kept, kept.modelFault());
    }
    try {
      return solveLive(whatIf.quotes().problem(whatIf.market(), kept.subscription()), effort);
    } catch (InvalidInputException misfit) {
      return waiting(kept, misfit.getMessage());
    }
  }

  private static Allocation waiting(AccountView kept, @Nullable String fault) {
    Diagnosis reason = new Diagnosis("The terms in force cannot be solved: " + fault + ".");
    return Allocation.empty(kept.subscription(), Status.WAITING, null, null, reason);
  }

  private Allocation solveLive(Problem problem, Effort effort) {
    Allocation answer = solver.solve(problem, Effort.ofMillis(interactiveMillis(effort)));
    String clockWarning = view.markets().clockWarning(problem.market());
    return answer.stamped(
        null, Stream.concat(answer.warnings().stream(), Stream.ofNullable(clockWarning)).toList());
  }

  private static double interactiveMillis(Effort effort) {
    return Math.min(effort.millis(), INTERACTIVE_MILLIS);
  }

  /** A model that has not come is a 409, as a market is. */
  private Subscription resolved(SubscriptionDocument document) {
    String modelId = document.modelId();
    if (modelId == null) {
      return document.stated();
    }
    ModelCatalog models = view.awaitCurrent().models().catalog();
    String problem = ModelLine.problemOf(modelId, models);
    if (problem != null) {
      throw ApiException.conflict("The terms are not known: " + problem + ".");
    }
    return document.resolve(models);
  }

  private WhatIf read(HttpRequest<?> request) {
    Parameters query = new Parameters(request, "deposit");
    String id = query.id();
    double deposit = query.amount("deposit");
    Subscription given = resolved(bodies.use(request, body -> SubscriptionDocument.read(body, id)));
    AccountView kept = given.account() == null ? investors.account(id) : investors.findAccount(id);
    return WhatIf.of(given, deposit, kept, view.awaitCurrent().markets());
  }
}
