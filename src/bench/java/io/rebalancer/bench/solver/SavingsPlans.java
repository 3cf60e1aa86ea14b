package io.rebalancer.bench.solver;

import static io.rebalancer.bench.solver.HarvestProblems.TODAY;
import static io.rebalancer.bench.solver.Lines.format;

import com.sun.management.ThreadMXBean;
import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Asset;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Market;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Relief;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.TaxLot;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;

/**
 * A solve's time and memory against the number of tax lots. One sum is paid into ten funds over
 * twenty years, in ever smaller parts along the same prices, and some of it is now withdrawn.
 */
public final class SavingsPlans {
  private static final List<Integer> LOTS =
      List.of(1_000, 2_000, 5_000, 10_000, Account.MAX_TAX_LOTS);
  private static final int FUNDS = 10;
  private static final int DAYS = 20 * 365;
  private static final double PAID_INTO_FUND = 24_000;
  private static final double WITHDRAWAL = 30_000;
  private static final double COMMON_VARIANCE = 0.16 * 0.16;
  private static final double OWN_VARIANCE = 0.08 * 0.08;
  private static final double YEARLY_GROWTH = 0.04;

  private SavingsPlans() {}

  public static void run(double millis, double warmUpSeconds) {
    List<Problem> problems = new ArrayList<>();
    for (Relief relief : List.of(Relief.FIFO, Relief.LEAST_TAX)) {
      LOTS.forEach(lots -> problems.add(problem(lots, relief)));
    }
    OwnRuns own = new OwnRuns(millis);
    own.warmUp(problems, warmUpSeconds);
    Lines.header(
        List.of("Savings plan", "Status", "Cold ms", "µs a lot", "Allocated MB", "Bytes a lot"));
    for (Problem problem : problems) {
      OwnRuns.Timed cold = own.cold(problem);
      Allocation answer = cold.answer();
      double bytes = allocatedBytes(problem, millis);
      int lots = FUNDS * problem.holding(0).taxLots().size();
      Lines.row(
          List.of(
              answer.investorId(),
              answer.status().name(),
              format("%.2f", cold.millis()),
              format("%.2f", 1e3 * cold.millis() / lots),
              format("%.2f", bytes / 1e6),
              format("%.0f", bytes / lots)));
    }
  }

  private static long allocatedBytes(Problem problem, double millis) {
    ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    long before = threads.getCurrentThreadAllocatedBytes();
    new Solver().solve(OwnRuns.unseen(problem), Effort.ofMillis(millis));
    return threads.getCurrentThreadAllocatedBytes() - before;
  }

  private static Problem problem(int lots, Relief relief) {
    double[][] history = pricesByAge();
    List<Asset> funds = new ArrayList<>();
    List<Holding> holdings = new ArrayList<>();
    Map<String, Double> even = new LinkedHashMap<>();
    int payments = lots / FUNDS;
    for (int i = 0; i < FUNDS; i++) {
      List<TaxLot> bought = new ArrayList<>();
      for (int payment = payments; payment > 0; payment--) {
        int age = payment * DAYS / payments;
        double price = history[age][i];
        bought.add(new TaxLot(PAID_INTO_FUND / payments / price, price, TODAY.minusDays(age)));
      }
      String symbol = "F" + i;
      funds.add(new Asset(symbol));
      holdings.add(Holding.of(symbol, bought));
      even.put(symbol, 0.99 / FUNDS);
    }
    Market market = new Market("funds", funds, risk());
    Subscription terms =
        Subscription.builder(
                lots + "-lots-" + relief.name().toLowerCase(Locale.ROOT), market.marketId())
            .account(new Account(0, holdings, null))
            .reserve(WITHDRAWAL)
            .benchmark(even)
            .objective(Objective.of(25))
            .fees(HarvestProblems.COMMISSION)
            .gainsTax(HarvestProblems.US_TAX.withRelief(relief))
            .build();
    return Problem.of(MarketPrices.of(market, history[0], Map.of()).on(TODAY), terms);
  }

  private static FactorModel risk() {
    double[][] loadings = new double[FUNDS][];
    Arrays.setAll(loadings, i -> new double[] {1});
    double[] own = new double[FUNDS];
    Arrays.fill(own, OWN_VARIANCE);
    return FactorModel.of(loadings, new double[][] {{COMMON_VARIANCE}}, own);
  }

  /** The funds' prices, by the number of days before today. */
  private static double[][] pricesByAge() {
    Random random = new Random(FUNDS);
    double[][] prices = new double[DAYS + 1][FUNDS];
    Arrays.fill(prices[0], 100);
    for (int age = 1; age <= DAYS; age++) {
      double common =
          YEARLY_GROWTH / 365 + Math.sqrt(COMMON_VARIANCE / 365) * random.nextGaussian();
      for (int i = 0; i < FUNDS; i++) {
        double own = Math.sqrt(OWN_VARIANCE / 365) * random.nextGaussian();
        prices[age][i] = prices[age - 1][i] * Math.exp(-common - own);
      }
    }
    return prices;
  }
}
