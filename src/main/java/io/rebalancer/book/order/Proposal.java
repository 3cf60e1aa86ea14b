package io.rebalancer.book.order;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.state.StateEntry;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Problem;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An allocation that a trader may approve, with what its problem had beside the account and the
 * market.
 *
 * @param publishedAt by the clock, in epoch milliseconds
 * @param prices in asset order, each in its asset's currency, and NaN where one is missing
 * @param date that of the problem
 */
public record Proposal(
    Allocation allocation,
    long publishedAt,
    ProposalBasis basis,
    List<Double> prices,
    Map<String, Double> rates,
    LocalDate date,
    List<String> frozen,
    DecisionCause cause)
    implements StateEntry {
  public static final String KEY_PREFIX = "p/";

  /**
   * What must stay the same for an allocation to be approved.
   *
   * @param marketVersion see {@link OrderSink#versionOf}
   */
  public record ProposalBasis(
      long accountVersion, long termsRevision, String marketVersion, long newestSplitAt) {
    /** Says what has changed since, or returns null if nothing has. */
    @Nullable String changeTo(ProposalBasis now) {
      if (accountVersion != now.accountVersion) {
        return "the account has changed since";
      }
      if (termsRevision != now.termsRevision) {
        return "the terms have changed since";
      }
      if (!marketVersion.equals(now.marketVersion)) {
        return "the market has been replaced since";
      }
      return newestSplitAt == now.newestSplitAt ? null : "a share of the market has split since";
    }
  }

  static Proposal of(
      Allocation allocation, Problem problem, ProposalBasis basis, DecisionCause cause, long now) {
    MarketPrices prices = problem.prices();
    return new Proposal(
        allocation,
        now,
        basis,
        IntStream.range(0, problem.size()).mapToObj(prices::localPrice).toList(),
        prices.rates(),
        requireNonNull(problem.asOf()),
        problem.frozen().stream().sorted().toList(),
        cause);
  }

  long sequence() {
    return requireNonNull(allocation.stamp()).sequence();
  }

  @Override
  public String key() {
    return key(sequence(), allocation.investorId());
  }

  static String key(long sequence, String investorId) {
    return KEY_PREFIX + sequence + "/" + investorId;
  }

  /** The problem as it stood then, given the current one with the same basis. */
  Problem problem(Problem current) {
    double[] local = prices.stream().mapToDouble(Double::doubleValue).toArray();
    return Problem.of(
        MarketPrices.of(current.market(), local, rates).on(date),
        current.subscription(),
        Set.copyOf(frozen));
  }
}
