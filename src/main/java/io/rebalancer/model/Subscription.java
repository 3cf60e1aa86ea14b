package io.rebalancer.model;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An investor's account and terms in one market.
 *
 * @param account null in an update that changes the terms and keeps the account
 * @param targetReturn the minimum expected return; may be null if there is a benchmark
 * @param benchmark the weights to track, by symbol; empty for none
 */
public record Subscription(
    String investorId,
    String marketId,
    @Nullable Account account,
    @Nullable Double targetReturn,
    List<Charge> fees,
    double feeCap,
    List<Charge> taxes,
    double taxCap,
    Map<String, Double> benchmark,
    Limits limits,
    SolverSettings solver,
    Policy policy) {

  /** Published index weights are rounded, so their sum may exceed 1 by this much. */
  private static final double BENCHMARK_ROUNDING = 0.01;

  public Subscription {
    Checks.name("investorId", investorId);
    Checks.name("marketId", marketId);
    Checks.finite("targetReturn", targetReturn);
    Checks.fraction("feeCap", feeCap);
    Checks.fraction("taxCap", taxCap);
    Checks.require(
        feeCap + taxCap < 1, "feeCap", feeCap, "below 1 - taxCap, and taxCap is " + taxCap);
    fees = List.copyOf(fees);
    taxes = List.copyOf(taxes);
    benchmark = Checks.orderedCopy(benchmark);
    if (targetReturn == null && benchmark.isEmpty()) {
      throw new InvalidInputException(
          "targetReturn", "is missing, but is required where there is no benchmark");
    }
    double total = 0;
    for (Map.Entry<String, Double> weight : benchmark.entrySet()) {
      Checks.fraction("benchmark." + weight.getKey(), weight.getValue());
      total += weight.getValue();
    }
    if (total > 1 + BENCHMARK_ROUNDING) {
      throw new InvalidInputException(
          "benchmark", "has weights that sum to " + (float) total + ", but must sum to at most 1");
    }
  }

  public static Builder builder(String investorId, String marketId) {
    return new Builder(investorId, marketId);
  }

  public Builder toBuilder() {
    return builder(investorId, marketId)
        .account(account)
        .targetReturn(targetReturn)
        .fees(fees, feeCap)
        .taxes(taxes, taxCap)
        .benchmark(benchmark)
        .limits(limits)
        .solver(solver)
        .policy(policy);
  }

  /**
   * Throws {@link InvalidInputException} if the subscription is for another market, or names a
   * symbol or group that this market lacks.
   */
  public void requireFits(Market market) {
    if (!marketId.equals(market.marketId())) {
      throw new InvalidInputException(
          "marketId", "is \"" + marketId + "\", but the market is \"" + market.marketId() + "\"");
    }
    if (account != null) {
      account.holdings().forEach(holding -> market.requireSymbol("holdings", holding.symbol()));
    }
    requireSymbols(market, "fees", fees);
    requireSymbols(market, "taxes", taxes);
    benchmark.keySet().forEach(symbol -> market.requireSymbol("benchmark", symbol));
    limits.exclude().forEach(symbol -> market.requireSymbol("limits.exclude", symbol));
    limits.locked().forEach(symbol -> market.requireSymbol("limits.locked", symbol));
    limits.groups().keySet().forEach(group -> market.requireGroup("limits.groups", group));
  }

  private static void requireSymbols(Market market, String field, List<Charge> charges) {
    for (int i = 0; i < charges.size(); i++) {
      List<String> symbols = charges.get(i).symbols();
      if (symbols != null) {
        String path = field + "[" + i + "].symbols";
        symbols.forEach(symbol -> market.requireSymbol(path, symbol));
      }
    }
  }

  /** Builds a subscription with no charges, no limits and the default settings. */
  public static final class Builder {
    private final String investorId;
    private final String marketId;
    private @Nullable Account account;
    private @Nullable Double targetReturn;
    private List<Charge> fees = List.of();
    private double feeCap;
    private List<Charge> taxes = List.of();
    private double taxCap;
    private Map<String, Double> benchmark = Map.of();
    private Limits limits = Limits.NONE;
    private SolverSettings solver = SolverSettings.DEFAULT;
    private Policy policy = Policy.DEFAULT;

    private Builder(String investorId, String marketId) {
      this.investorId = investorId;
      this.marketId = marketId;
    }

    /** Sets an account with this cash and no holdings. */
    public Builder cash(double cash) {
      return account(Account.of(cash));
    }

    /** The fee rules, and the fraction of capital that is reserved for them. */
    public Builder fees(List<Charge> rules, double cap) {
      this.fees = rules;
      this.feeCap = cap;
      return this;
    }

    /** The tax rules, and the fraction of capital that is reserved for them. */
    public Builder taxes(List<Charge> rules, double cap) {
      this.taxes = rules;
      this.taxCap = cap;
      return this;
    }

    public Builder account(@Nullable Account account) {
      this.account = account;
      return this;
    }

    public Builder targetReturn(@Nullable Double targetReturn) {
      this.targetReturn = targetReturn;
      return this;
    }

    public Builder benchmark(Map<String, Double> benchmark) {
      this.benchmark = benchmark;
      return this;
    }

    public Builder limits(Limits limits) {
      this.limits = limits;
      return this;
    }

    public Builder solver(SolverSettings solver) {
      this.solver = solver;
      return this;
    }

    public Builder policy(Policy policy) {
      this.policy = policy;
      return this;
    }

    public Subscription build() {
      return new Subscription(
          investorId,
          marketId,
          account,
          targetReturn,
          fees,
          feeCap,
          taxes,
          taxCap,
          benchmark,
          limits,
          solver,
          policy);
    }
  }
}
