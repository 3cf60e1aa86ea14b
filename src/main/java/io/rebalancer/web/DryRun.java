package io.rebalancer.web;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.decision.DecisionInput;
import io.rebalancer.book.decision.RebalanceDecision;
import io.rebalancer.book.decision.RebalancePolicy;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.json.SubscriptionDocument;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.catalog.ModelCatalog;
import io.rebalancer.model.catalog.ModelPortfolio;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import io.rebalancer.web.cluster.FollowerReads;
import io.rebalancer.web.cluster.FollowerSample;
import io.rebalancer.web.view.MarketIndex;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides for a model's followers as their books would, with and without a change to the model. It
 * takes them in an order that has nothing to do with their accounts, so those that it reaches in
 * its time are a fair sample.
 */
final class DryRun {
  private static final Logger LOG = LoggerFactory.getLogger(DryRun.class);
  private static final int LARGEST_SAMPLE = 20_000;
  private static final int ACCOUNTS_PER_READ = 100;

  /** Each solve's time limit leaves room for this many accounts, however hard they are. */
  private static final int SMALLEST_SAMPLE = 20;

  /** The rest of the time is for reading the accounts. */
  private static final double SOLVING_SHARE = 0.8;

  private final Solver solver = new Solver();
  private final Set<String> affected;
  private final ModelCatalog present;
  private final ModelCatalog changed;
  private final MarketIndex markets;
  private final FollowerReads followers;

  /** By market. Each is read once, so that all accounts are solved at the same prices. */
  private final Map<String, Optional<PriceSnapshot>> prices = new HashMap<>();

  private final DryRunTally tally = new DryRunTally();

  DryRun(ModelPortfolio model, ModelCatalog present, MarketIndex markets, FollowerReads followers) {
    this.present = present;
    this.markets = markets;
    this.followers = followers;
    changed = present.with(model);
    affected = changed.affectedBy(model.modelId());
  }

  DryRunTally.DryRunResponse run(Effort effort) {
    long start = System.nanoTime();
    FollowerSample sample = followers.sample(affected, LARGEST_SAMPLE);
    List<String> ids = sample.investorIds();
    double accountMillis =
        SOLVING_SHARE * effort.millis() / Math.max(1, Math.min(ids.size(), SMALLEST_SAMPLE));
    Effort perSolve = Effort.ofMillis(accountMillis / 2);
    long followerCount = sample.total();
    Map<String, AccountView> accounts = Map.of();
    for (int i = 0; i < ids.size(); i++) {
      if (tally.solved() > 0
          && (System.nanoTime() - start) / 1e6 + accountMillis > effort.millis()) {
        break;
      }
      if (i % ACCOUNTS_PER_READ == 0) {
        accounts = followers.accounts(ids.subList(i, Math.min(ids.size(), i + ACCOUNTS_PER_READ)));
      }
      AccountView account = accounts.get(ids.get(i));
      if (account != null
          && account.ownTerms() != null
          && affected.contains(account.ownTerms().modelId())) {
        add(SubscriptionDocument.of(account), perSolve);
      } else {
        // It has left the model since the sample was drawn.
        followerCount--;
      }
    }
    return tally.scaledTo(followerCount);
  }

  private void add(SubscriptionDocument follower, Effort effort) {
    PriceSnapshot snapshot =
        prices.computeIfAbsent(follower.stated().marketId(), this::snapshot).orElse(null);
    // Two searches that run out of time could differ although their terms do not.
    Map<Subscription, Allocation> decided = new HashMap<>();
    Allocation without = decide(follower, present, snapshot, effort, decided);
    Allocation with = decide(follower, changed, snapshot, effort, decided);
    tally.add(
        with, !without.trades().isEmpty(), snapshot == null ? null : snapshot.market().currency());
  }

  private Allocation decide(
      SubscriptionDocument follower,
      ModelCatalog models,
      @Nullable PriceSnapshot snapshot,
      Effort effort,
      Map<Subscription, Allocation> decided) {
    Subscription resolved;
    try {
      resolved = follower.resolve(models);
    } catch (InvalidInputException fault) {
      String reason =
          "Waiting for model "
              + requireNonNull(follower.modelId())
              + ": "
              + fault.getMessage()
              + ".";
      return RebalanceDecision.empty(follower.stated(), Status.WAITING, reason).allocation();
    }
    return decided.computeIfAbsent(resolved, terms -> decide(terms, snapshot, effort).allocation());
  }

  /** As in a book, one account's failure is its own. */
  private RebalanceDecision decide(
      Subscription terms, @Nullable PriceSnapshot snapshot, Effort effort) {
    try {
      return RebalancePolicy.decide(
          DecisionInput.withoutHistory(terms, snapshot),
          null,
          System.currentTimeMillis(),
          problem -> solver.solve(problem, effort));
    } catch (RuntimeException fault) {
      LOG.error("The dry run failed for investor {}.", terms.investorId(), fault);
      return RebalanceDecision.empty(
          terms, Status.UNKNOWN, "The search failed, and the cause is in the log.");
    }
  }

  private Optional<PriceSnapshot> snapshot(String marketId) {
    return Optional.ofNullable(markets.find(marketId))
        .map(market -> markets.quotes(marketId).snapshot(market.market()));
  }
}
