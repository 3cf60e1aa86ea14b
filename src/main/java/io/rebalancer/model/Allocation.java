package io.rebalancer.model;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The result for one investor: a status, the target positions, and the trades that reach them.
 *
 * @param stamp set by the service only
 * @param capital null while a price that it depends on is missing
 * @param figures null if there are no positions to describe
 * @param binding the binding rules, which leave no room for about one more lot; named as in {@link
 *     Violation#rule}
 * @param explanation why it trades or holds; null without an objective, or without a target
 * @param tolerated the limits that moved, because the account misses them within its tolerance
 */
public record Allocation(
    String investorId,
    String marketId,
    Status status,
    @Nullable Stamp stamp,
    @Nullable Double capital,
    List<Position> positions,
    List<Trade> trades,
    @Nullable Figures figures,
    List<String> binding,
    @Nullable SolverReport solver,
    @Nullable Diagnosis diagnosis,
    List<String> warnings,
    @Nullable Explanation explanation,
    List<ToleratedBreach> tolerated) {

  /**
   * The allocation's sequence number, and the versions of the inputs that it was computed from.
   *
   * @param asOf the time of the newest price used, if there is one
   */
  public record Stamp(
      long sequence,
      @Nullable Instant asOf,
      long accountVersion,
      @Nullable String lastActivityId) {}

  /**
   * The totals of the positions and trades. Return and volatility are fractions of capital.
   *
   * @param cash what remains beside the reserve
   * @param expectedReturn NaN if the market lacks an expected return
   * @param loss null without an {@link Objective}
   * @param lossIfHeld the loss with no trades, even if holding breaks a rule
   * @param realisedGain the sales' net gain; null without a {@link GainsTax}
   * @param gainsTax what the sales will owe, or below 0 their credit. It is not in {@code taxes}.
   */
  public record Figures(
      double fees,
      double taxes,
      double cash,
      double expectedReturn,
      double variance,
      double volatility,
      @Nullable Double loss,
      @Nullable Double lossIfHeld,
      @Nullable Double realisedGain,
      @Nullable Double gainsTax) {

    /** The figures of a problem without a gains tax. */
    public Figures(
        double fees,
        double taxes,
        double cash,
        double expectedReturn,
        double variance,
        double volatility,
        @Nullable Double loss,
        @Nullable Double lossIfHeld) {
      this(fees, taxes, cash, expectedReturn, variance, volatility, loss, lossIfHeld, null, null);
    }

    /** The figures of a problem without an objective. */
    public Figures(
        double fees,
        double taxes,
        double cash,
        double expectedReturn,
        double variance,
        double volatility) {
      this(fees, taxes, cash, expectedReturn, variance, volatility, null, null);
    }
  }

  public Allocation {
    positions = List.copyOf(positions);
    trades = List.copyOf(trades);
    binding = List.copyOf(binding);
    warnings = List.copyOf(warnings);
    tolerated = List.copyOf(tolerated);
  }

  /** An allocation with no explanation and no tolerated breach. */
  public Allocation(
      String investorId,
      String marketId,
      Status status,
      @Nullable Stamp stamp,
      @Nullable Double capital,
      List<Position> positions,
      List<Trade> trades,
      @Nullable Figures figures,
      List<String> binding,
      @Nullable SolverReport solver,
      @Nullable Diagnosis diagnosis,
      List<String> warnings) {
    this(
        investorId,
        marketId,
        status,
        stamp,
        capital,
        positions,
        trades,
        figures,
        binding,
        solver,
        diagnosis,
        warnings,
        null,
        List.of());
  }

  /** An allocation with the positions, trades and figures of a portfolio. */
  public static Allocation of(
      Portfolio portfolio,
      Status status,
      List<String> binding,
      @Nullable SolverReport solver,
      @Nullable Diagnosis diagnosis) {
    Subscription subscription = portfolio.problem().subscription();
    return new Allocation(
        subscription.investorId(),
        subscription.marketId(),
        status,
        null,
        portfolio.problem().capital(),
        portfolio.positions(),
        portfolio.trades(),
        portfolio.figures(),
        binding,
        solver,
        diagnosis,
        portfolio.problem().warnings());
  }

  /** An allocation without positions. The diagnosis says why there are none. */
  public static Allocation empty(
      Subscription subscription,
      Status status,
      @Nullable Double capital,
      @Nullable SolverReport solver,
      Diagnosis diagnosis) {
    return new Allocation(
        subscription.investorId(),
        subscription.marketId(),
        status,
        null,
        capital,
        List.of(),
        List.of(),
        null,
        List.of(),
        solver,
        diagnosis,
        List.of());
  }

  /** Returns a copy with the stamp and warnings that the service adds before it publishes. */
  public Allocation stamped(@Nullable Stamp newStamp, List<String> newWarnings) {
    return new Allocation(
        investorId,
        marketId,
        status,
        newStamp,
        capital,
        positions,
        trades,
        figures,
        binding,
        solver,
        diagnosis,
        newWarnings,
        explanation,
        tolerated);
  }

  /** Returns a copy with this explanation and these tolerated breaches. */
  public Allocation explained(
      @Nullable Explanation newExplanation, List<ToleratedBreach> newTolerated) {
    return new Allocation(
        investorId,
        marketId,
        status,
        stamp,
        capital,
        positions,
        trades,
        figures,
        binding,
        solver,
        diagnosis,
        warnings,
        newExplanation,
        newTolerated);
  }

  /** The shares to hold by symbol, as {@link Problem#withPrevious(Map)} takes them. */
  public Map<String, Double> shares() {
    Map<String, Double> shares = new LinkedHashMap<>();
    positions.forEach(position -> shares.put(position.symbol(), position.shares()));
    return shares;
  }
}
