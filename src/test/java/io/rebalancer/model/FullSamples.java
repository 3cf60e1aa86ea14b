package io.rebalancer.model;

import java.time.Instant;
import java.time.LocalDate;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.ZoneId;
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
          List.of("BOLT"),
          0.02,
          Map.of("BOLT", new Limits.AssetBand(0.15, 0.65)),
          List.of("ACME", "BOLT"),
          List.of("BOLT", "ACME"),
          Side.SELL,
          new Limits.PerYear(300.0, 900.0, 50_000.0, 3_000.0));

  private static final Instant TIME = Instant.parse("2026-03-02T09:30:00Z");

  private static final LocalDate DAY = LocalDate.of(2025, 2, 5);
  private static final TaxLot LOT = new TaxLot("buy-1", 30, 17.5, DAY, DAY.minusDays(9));

  /** It has an objective, which rules out a relative gap. */
  public static final Subscription SUBSCRIPTION =
      new Subscription(
          "ann",
          "m",
          new Account(1234.5, List.of(new Holding("ACME", 30, 17.5, List.of(LOT))), TIME),
          0.06,
          List.of(charge(Side.BUY)),
          0.002,
          List.of(charge(Side.SELL)),
          0.01,
          Map.of("ACME", 0.4),
          LIMITS,
          new SolverSettings(
              SolverMethod.CUTTING_PLANE, SolverSettings.DEFAULT.relativeGap(), 2.5, 9L, 0.003),
          new Policy(Policy.Publish.ALWAYS, 0.02, 60, Policy.Orders.APPROVE),
          new Objective(25, 0.5, 4, 2, 0.0003),
          120.5,
          new YearToDate(12, 34, 5600, -78.5),
          MonthDay.of(4, 6),
          new Tolerance(0.01, 0.002),
          new GainsTax(0.37, 0.2, Relief.HIFO, 0.5, 0.05, 30),
          Map.of("BOLT", DAY),
          Unlisted.IGNORE,
          List.of(
              new WashableLoss(
                  "BOLT",
                  "sale-1",
                  "buy-0",
                  OffsetDateTime.parse("2025-02-05T15:30:00-05:00"),
                  4,
                  12.5,
                  40)));

  /** The one field that {@link #SUBSCRIPTION} cannot have, and so no objective or absolute gap. */
  public static final Subscription WITH_RELATIVE_GAP =
      SUBSCRIPTION.toBuilder()
          .objective(null)
          .solver(new SolverSettings(SolverMethod.CUTTING_PLANE, 0.03, 2.5, 9L))
          .build();

  /** Every field has a value other than its default in at least one of these. */
  public static final List<Subscription> SUBSCRIPTIONS = List.of(SUBSCRIPTION, WITH_RELATIVE_GAP);

  /** No solver gives both positions and remedies, but the document can hold both. */
  public static final Allocation ALLOCATION =
      new Allocation(
          "ann",
          "m",
          Status.INFEASIBLE,
          new Allocation.Stamp(4, TIME, 2, "fill-1"),
          1000.0,
          List.of(new Position("ACME", 3, 30, 20, 600, 0.6, 2.5)),
          List.of(
              new Trade(
                  "ACME",
                  Side.SELL,
                  1,
                  10,
                  200,
                  1.5,
                  2.5,
                  List.of(new SoldLot("buy-1", DAY, 10, -25, Term.LONG, 5)))),
          new Allocation.Figures(1.5, 2.5, 396, 0.048, 14_400, 0.12, 360.5, 412.25, -25.0, -2.5),
          List.of("budget"),
          new SolverReport(SolverMethod.CUTTING_PLANE, 7200, 0.5, true, 3, 0.25),
          new Diagnosis("No.", List.of(new Diagnosis.Remedy("limits.maxWeight", 0.7))),
          List.of("Stale."),
          new Explanation(
              Explanation.Reason.FORCED, "Because.", List.of("budget"), 60, 3, 6, 5, 0.25, 70.0),
          List.of(new ToleratedBreach("limits.maxWeight", "ACME", 0.59, 0.6)));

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

  /** The market with each kind of risk model, and a plain one. */
  public static List<Market> markets() {
    double[][] matrix = {{0.04}, {0.01, 0.09}};
    double[][] loadings = {{1.1}, {0.9}};
    return List.of(
        market(Covariance.of(matrix)),
        market(LotCovariance.of(matrix)),
        market(FactorModel.of(loadings, new double[][] {{0.03}}, new double[] {0.01, 0.02})),
        new Market("m", List.of(new Asset("ACME"), new Asset("BOLT"))));
  }

  private static Market market(RiskModel risk) {
    List<Asset> assets =
        List.of(new Asset("ACME", 0.08, 10, "Tools", true, "USD"), new Asset("BOLT", 0.1, 100));
    return new Market(
        "m",
        "HKD",
        0.01,
        assets,
        risk,
        new Guards(60, 1.5, 0.2, 30.0, 45, 600, 0.03),
        ZoneId.of("Asia/Hong_Kong"),
        true);
  }
}
