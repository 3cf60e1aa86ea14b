package io.rebalancer.model;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.internal.InputRange;
import java.time.LocalDate;
import java.time.MonthDay;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An investor's account and terms in one market.
 *
 * @param account null in an update that changes the terms and keeps the account
 * @param targetReturn the minimum expected return; may be null if there is a benchmark or an
 *     objective
 * @param feeCap the fraction of capital that one solve's fees may take. Without an objective it is
 *     set aside in full. With one it may be {@link #NO_CAP}.
 * @param taxCap the same for taxes
 * @param benchmark the weights to track, by symbol; empty for none
 * @param objective null to minimise the variance
 * @param reserve money that is kept out of the capital, as for a withdrawal. Null counts as 0, but
 *     in the service it keeps the account's.
 * @param yearToDate null counts as nothing used, but in the service it keeps the account's
 * @param yearStart the day on which the service starts the year's totals again
 * @param gainsTax null if gains are not taxed, or not counted
 * @param lossSales the date of the last sale at a loss, by symbol. Null counts as none, but in the
 *     service it keeps the account's.
 * @param washableLosses the losses that a later purchase could still wash. They are part of the
 *     account. In the service, null keeps those of the account that is replaced.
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
    Policy policy,
    @Nullable Objective objective,
    @Nullable Double reserve,
    @Nullable YearToDate yearToDate,
    MonthDay yearStart,
    Tolerance tolerance,
    @Nullable GainsTax gainsTax,
    @Nullable Map<String, LocalDate> lossSales,
    Unlisted unlisted,
    @Nullable List<WashableLoss> washableLosses) {

  /** The fee or tax cap of a subscription that sets none, which needs an objective. */
  public static final double NO_CAP = Double.POSITIVE_INFINITY;

  public static final MonthDay DEFAULT_YEAR_START = MonthDay.of(1, 1);

  public Subscription {
    Checks.name("investorId", investorId);
    Checks.name("marketId", marketId);
    Checks.finite("targetReturn", targetReturn);
    requireCap("feeCap", feeCap, objective);
    requireCap("taxCap", taxCap, objective);
    if (objective == null) {
      Checks.require(
          feeCap + taxCap < 1, "feeCap", feeCap, "below 1 - taxCap, and taxCap is " + taxCap);
    }
    requireApplicableGap(solver, objective);
    Checks.nonNegative("reserve", reserve);
    if (yearStart.equals(MonthDay.of(2, 29))) {
      throw new InvalidInputException("yearStart", "is 02-29, but must be a day of every year");
    }
    if (gainsTax == null && limits.perYear().realisedGain() != null) {
      throw new InvalidInputException(
          "gainsTax",
          "is missing, but limits.perYear.realisedGain needs it, to know which lots are sold");
    }
    if (lossSales != null) {
      lossSales = Checks.orderedCopy(lossSales);
      lossSales.forEach(
          (symbol, date) -> {
            Checks.name("lossSales", symbol);
            Checks.date("lossSales." + symbol, date);
          });
    }
    washableLosses = washableLosses == null ? null : List.copyOf(washableLosses);
    fees = List.copyOf(fees);
    taxes = List.copyOf(taxes);
    benchmark = Checks.orderedCopy(benchmark);
    if (targetReturn == null && benchmark.isEmpty() && objective == null) {
      throw new InvalidInputException(
          "targetReturn", "is missing, but is required where there is no benchmark or objective");
    }
    double total = 0;
    for (Map.Entry<String, Double> weight : benchmark.entrySet()) {
      Checks.fraction("benchmark." + weight.getKey(), weight.getValue());
      total += weight.getValue();
    }
    if (total > InputRange.LARGEST_WEIGHT_SUM) {
      throw new InvalidInputException(
          "benchmark", "has weights that sum to " + (float) total + ", but must sum to at most 1");
    }
  }

  /** A subscription without an objective. The {@link #builder} sets any component. */
  public Subscription(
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
    this(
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
        policy,
        null,
        null,
        null,
        DEFAULT_YEAR_START,
        Tolerance.NONE,
        null,
        null,
        Unlisted.WAIT,
        null);
  }

  /** A subscription with no gains tax, which waits for unlisted holdings. */
  public Subscription(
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
      Policy policy,
      @Nullable Objective objective,
      @Nullable Double reserve,
      @Nullable YearToDate yearToDate,
      MonthDay yearStart,
      Tolerance tolerance) {
    this(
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
        policy,
        objective,
        reserve,
        yearToDate,
        yearStart,
        tolerance,
        null,
        null,
        Unlisted.WAIT,
        null);
  }

  private static void requireCap(String field, double cap, @Nullable Objective objective) {
    if (cap != NO_CAP) {
      Checks.fraction(field, cap);
    } else if (objective == null) {
      throw new InvalidInputException(
          field, "is missing, but is required with its rules where there is no objective");
    }
  }

  private static void requireApplicableGap(SolverSettings solver, @Nullable Objective objective) {
    if (objective != null) {
      Checks.require(
          solver.relativeGap() == SolverSettings.DEFAULT.relativeGap(),
          "solver.relativeGap",
          solver.relativeGap(),
          "left out with an objective, which takes solver.absoluteGap");
    } else if (solver.absoluteGap() != null) {
      Checks.require(
          false,
          "solver.absoluteGap",
          solver.absoluteGap(),
          "left out where there is no objective: use solver.relativeGap");
    }
  }

  /** The weight of the expected return in the loss, with its default; 0 without an objective. */
  public double returnWeight() {
    if (objective == null) {
      return 0;
    }
    return requireNonNullElse(
        objective.returnWeight(), targetReturn == null && benchmark.isEmpty() ? 1.0 : 0.0);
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
        .policy(policy)
        .objective(objective)
        .reserve(reserve)
        .yearToDate(yearToDate)
        .yearStart(yearStart)
        .tolerance(tolerance)
        .gainsTax(gainsTax)
        .lossSales(lossSales)
        .unlisted(unlisted)
        .washableLosses(washableLosses);
  }

  /**
   * Throws {@link InvalidInputException} if the subscription is for another market, or needs a
   * symbol, group, risk model or expected return that this market lacks.
   */
  public void requireFits(Market market) {
    if (!marketId.equals(market.marketId())) {
      throw new InvalidInputException(
          "marketId", "is \"" + marketId + "\", but the market is \"" + market.marketId() + "\"");
    }
    if (account != null && unlisted == Unlisted.WAIT) {
      account.holdings().forEach(holding -> market.requireSymbol("holdings", holding.symbol()));
    }
    requireSymbols(market, "fees", fees);
    requireSymbols(market, "taxes", taxes);
    benchmark.keySet().forEach(symbol -> market.requireSymbol("benchmark", symbol));
    limits.exclude().forEach(symbol -> market.requireSymbol("limits.exclude", symbol));
    limits.locked().forEach(symbol -> market.requireSymbol("limits.locked", symbol));
    limits.noBuy().forEach(symbol -> market.requireSymbol("limits.noBuy", symbol));
    limits.noSell().forEach(symbol -> market.requireSymbol("limits.noSell", symbol));
    limits.assets().keySet().forEach(symbol -> market.requireSymbol("limits.assets", symbol));
    limits.groups().keySet().forEach(group -> market.requireGroup("limits.groups", group));
    requireEstimates(market);
  }

  /**
   * Throws {@link InvalidInputException} if a tax lot or a loss sale is dated after this day, or if
   * there is a gains tax and no day.
   */
  public void requireDatedBy(@Nullable LocalDate day) {
    if (day == null) {
      if (gainsTax != null) {
        throw new InvalidInputException(
            "asOf", "is missing, but gainsTax needs the date, such as 2026-03-16");
      }
      return;
    }
    if (account != null) {
      account.requireAcquiredBy(day);
    }
    if (lossSales != null) {
      lossSales.forEach((symbol, date) -> requireSoldBy(day, "lossSales." + symbol, date));
    }
    for (int i = 0; washableLosses != null && i < washableLosses.size(); i++) {
      requireSoldBy(
          day, "washableLosses[" + i + "].sold", washableLosses.get(i).sold().toLocalDate());
    }
  }

  private static void requireSoldBy(LocalDate day, String field, LocalDate date) {
    if (date.isAfter(day)) {
      throw new InvalidInputException(
          field, "is %s, which is in the future: it must be on or before %s".formatted(date, day));
    }
  }

  /** Warnings for every allocation in this market. They name the holdings that it leaves out. */
  public List<String> warnings(Market market) {
    if (unlisted == Unlisted.WAIT || account == null) {
      return List.of();
    }
    List<String> ignored =
        account.holdings().stream()
            .filter(holding -> holding.shares() > 0 && market.indexOf(holding.symbol()) < 0)
            .map(Holding::symbol)
            .toList();
    return ignored.isEmpty()
        ? List.of()
        : List.of(
            "Held but unlisted in market %s, and so outside the capital and not traded: %s."
                .formatted(market.marketId(), String.join(", ", ignored)));
  }

  private void requireEstimates(Market market) {
    if (benchmark.isEmpty() && !market.hasRiskModel()) {
      String also =
          market.assets().stream().allMatch(Asset::hasExpectedReturn)
                  || (targetReturn == null && returnWeight() == 0)
              ? ""
              : ", and an expectedReturn for every asset";
      throw new InvalidInputException(
          "benchmark",
          "is missing, but is required because market %s has no risk model. Otherwise give the market a covariance or a factorModel%s"
              .formatted(marketId, also));
    }
    if (targetReturn != null) {
      market.requireExpectedReturns("targetReturn", "needs");
    }
    if (returnWeight() > 0) {
      String value =
          requireNonNull(objective).returnWeight() == null
              ? "1 where there is no benchmark or targetReturn"
              : Checks.format(returnWeight());
      market.requireExpectedReturns("objective.returnWeight", "is " + value + ", which needs");
    }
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
    private double feeCap = NO_CAP;
    private List<Charge> taxes = List.of();
    private double taxCap = NO_CAP;
    private Map<String, Double> benchmark = Map.of();
    private Limits limits = Limits.NONE;
    private SolverSettings solver = SolverSettings.DEFAULT;
    private Policy policy = Policy.DEFAULT;
    private @Nullable Objective objective;
    private @Nullable Double reserve;
    private @Nullable YearToDate yearToDate;
    private MonthDay yearStart = DEFAULT_YEAR_START;
    private Tolerance tolerance = Tolerance.NONE;
    private @Nullable GainsTax gainsTax;
    private @Nullable Map<String, LocalDate> lossSales;
    private Unlisted unlisted = Unlisted.WAIT;
    private @Nullable List<WashableLoss> washableLosses;

    private Builder(String investorId, String marketId) {
      this.investorId = investorId;
      this.marketId = marketId;
    }

    /** Sets an account with this cash and no holdings. */
    public Builder cash(double cash) {
      return account(Account.of(cash));
    }

    /** The fee rules with no cap, which needs an objective. */
    public Builder fees(List<Charge> rules) {
      return fees(rules, NO_CAP);
    }

    /** The fee rules, and the fraction of capital that they may take. */
    public Builder fees(List<Charge> rules, double cap) {
      this.fees = rules;
      this.feeCap = cap;
      return this;
    }

    /** The tax rules with no cap, which needs an objective. */
    public Builder taxes(List<Charge> rules) {
      return taxes(rules, NO_CAP);
    }

    /** The tax rules, and the fraction of capital that they may take. */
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

    public Builder objective(@Nullable Objective objective) {
      this.objective = objective;
      return this;
    }

    public Builder reserve(@Nullable Double reserve) {
      this.reserve = reserve;
      return this;
    }

    public Builder yearToDate(@Nullable YearToDate yearToDate) {
      this.yearToDate = yearToDate;
      return this;
    }

    public Builder yearStart(MonthDay yearStart) {
      this.yearStart = yearStart;
      return this;
    }

    public Builder tolerance(Tolerance tolerance) {
      this.tolerance = tolerance;
      return this;
    }

    public Builder gainsTax(@Nullable GainsTax gainsTax) {
      this.gainsTax = gainsTax;
      return this;
    }

    public Builder lossSales(@Nullable Map<String, LocalDate> lossSales) {
      this.lossSales = lossSales;
      return this;
    }

    public Builder unlisted(Unlisted unlisted) {
      this.unlisted = unlisted;
      return this;
    }

    public Builder washableLosses(@Nullable List<WashableLoss> washableLosses) {
      this.washableLosses = washableLosses;
      return this;
    }

    /** Without an objective a cap is set aside, so where there are no rules it defaults to 0. */
    private double capOrDefault(List<Charge> rules, double cap) {
      return cap == NO_CAP && objective == null && rules.isEmpty() ? 0 : cap;
    }

    public Subscription build() {
      return new Subscription(
          investorId,
          marketId,
          account,
          targetReturn,
          fees,
          capOrDefault(fees, feeCap),
          taxes,
          capOrDefault(taxes, taxCap),
          benchmark,
          limits,
          solver,
          policy,
          objective,
          reserve,
          yearToDate,
          yearStart,
          tolerance,
          gainsTax,
          lossSales,
          unlisted,
          washableLosses);
    }
  }
}
