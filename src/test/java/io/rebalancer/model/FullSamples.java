package io.rebalancer.model;

import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * Values in which no field has its default. They use the constructors, not the builders, so a new
 * component does not compile until it is given here. {@code EveryFieldTest} refuses a default.
 */
public final class FullSamples {
  public static final Limits LIMITS =
      new Limits(
          0.6,
          0.05,
          7,
          0.3,
          1.5,
          250.0,
          Map.of("Tools", new Limits.Band(0.1, 0.7)),
          List.of("ACME"),
          List.of("BOLT"));

  private static final Instant TIME = Instant.parse("2026-03-02T09:30:00Z");

  public static final Subscription SUBSCRIPTION =
      new Subscription(
          "ann",
          "m",
          new Account(1234.5, List.of(new Holding("ACME", 30, 17.5)), TIME),
          0.06,
          List.of(charge(Side.BUY)),
          0.002,
          List.of(charge(Side.SELL)),
          0.01,
          Map.of("ACME", 0.4),
          LIMITS,
          new SolverSettings(SolverMethod.CUTTING_PLANE, 0.03, 2.5, 9L),
          new Policy(Policy.Publish.ALWAYS, 0.02, 60));

  /** No solver gives both positions and remedies, but the document can hold both. */
  public static final Allocation ALLOCATION =
      new Allocation(
          "ann",
          "m",
          Status.INFEASIBLE,
          new Allocation.Stamp(4, TIME, 2, "fill-1"),
          1000.0,
          List.of(new Position("ACME", 3, 30, 20, 600, 0.6)),
          List.of(new Trade("ACME", Side.SELL, 1, 10, 200, 1.5, 2.5)),
          new Allocation.Figures(1.5, 2.5, 396, 0.048, 14_400, 0.12),
          List.of("budget"),
          new SolverReport(SolverMethod.CUTTING_PLANE, 7200, 0.5, true, 3, 0.25),
          new Diagnosis("No.", List.of(new Diagnosis.Remedy("limits.maxWeight", 0.7))),
          List.of("Stale."));

  private FullSamples() {}

  public static Charge charge(Side side) {
    return new Charge(
        side,
        List.of("BOLT"),
        9,
        0.005,
        0.001,
        List.of(new Charge.Tier(5000.0, 0.003), new Charge.Tier(null, 0.002)),
        new Charge.Power(0.0001, 1.5, Charge.Size.VALUE),
        0.2,
        4,
        0.04);
  }

  /** The market with each kind of risk model. */
  public static List<Market> markets() {
    double[][] matrix = {{0.04}, {0.01, 0.09}};
    double[][] loadings = {{1.1}, {0.9}};
    return List.of(
        market(Covariance.of(matrix)),
        market(LotCovariance.of(matrix)),
        market(FactorModel.of(loadings, new double[][] {{0.03}}, new double[] {0.01, 0.02})));
  }

  private static Market market(RiskModel risk) {
    List<Asset> assets =
        List.of(new Asset("ACME", 0.08, 10, "Tools", true), new Asset("BOLT", 0.1, 100));
    return new Market("m", "HKD", 0.01, assets, risk, new Guards(60, 1.5, 0.2, 30.0));
  }
}
