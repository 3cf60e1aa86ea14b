package io.rebalancer.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.SymmetricMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Markets too large to enumerate, of the kinds on which a relaxation is apt to stall. */
class HardMarketsTest {
  private static final int FACTORS = 10;
  private static final double LOT = 4_000;

  private final Solver solver = new Solver().withoutDiagnosis();

  @ParameterizedTest
  @ValueSource(ints = {30, 300, 5_000})
  void shouldProveLargeFactorMarket(int lots) {
    assertWithin(1e-4, problem(2_000, 0.09, lots, terms -> terms));
  }

  @Test
  void shouldLeaveZeroBoundWhenRankIsFarBelowSize() {
    Map<String, Limits.Band> groups = new HashMap<>();
    for (int group = 0; group < FACTORS; group++) {
      groups.put("G" + group, new Limits.Band(0.05, 0.15));
    }
    Limits limits = Limits.builder().maxWeight(0.08).maxCash(0.05).groups(groups).build();
    assertWithin(1e-4, problem(500, 0, 5_000, terms -> terms));
    assertWithin(1e-2, problem(500, 0, 5_000, terms -> terms.limits(limits)));
  }

  @Test
  void shouldFindAllocationWhenConvexFeeBindsOnFineLots() {
    Charge.Power impact = new Charge.Power(1.6e-6, 1.5, Charge.Size.VALUE);
    List<Charge> fees = List.of(Charge.builder().rate(0.0003).power(impact).build());
    Allocation answer =
        assertWithin(0.02, problem(300, 0.09, 5_000, terms -> terms.fees(fees, 0.0008)));
    assertTrue(answer.figures().fees() > 0.00079 * answer.capital());
  }

  @Test
  void shouldProveLargeMarketWhenTurnoverAndTaxBind() {
    List<Holding> holdings = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      holdings.add(new Holding("S" + i, 1_200, 15.0));
    }
    UnaryOperator<Subscription.Builder> invested =
        terms ->
            terms
                .account(new Account(60 * LOT, holdings, null))
                .taxes(List.of(Charge.builder().gainsRate(0.2).build()), 0.005)
                .limits(Limits.builder().maxTurnover(0.6).build());
    assertWithin(1e-3, problem(2_000, 0.09, 300, invested));
  }

  @Test
  void shouldProvePositionCountOnLargeFullCovariance() {
    Limits limits = Limits.builder().maxPositions(20).minWeight(0.01).build();
    Problem factored = problem(650, 0.09, 300, terms -> terms.limits(limits));
    Problem full = multipliedOut(factored);
    Answers.assertProved(
        full, assertWithin(1e-4, full), Answers.variance(assertWithin(1e-4, factored)));
  }

  @Test
  void shouldLeaveSemidefiniteMatrixWhenSpareVarianceIsTaken() {
    Covariance risk =
        (Covariance) multipliedOut(problem(170, 0.09, 300, terms -> terms)).market().risk();
    SymmetricMatrix matrix = risk.matrix();
    double[][] rest = new double[170][170];
    for (int i = 0; i < rest.length; i++) {
      int row = i;
      Arrays.setAll(rest[i], column -> matrix.get(row, column));
      rest[i][i] -= matrix.spare(i);
      assertTrue(matrix.spare(i) > 0.01);
    }
    double[] eigenvalues =
        new EigenDecomposition(new Array2DRowRealMatrix(rest)).getRealEigenvalues();
    assertTrue(Arrays.stream(eigenvalues).allMatch(value -> value > 0));
  }

  private static Problem multipliedOut(Problem problem) {
    FactorModel model = (FactorModel) problem.market().risk();
    double[][] lower = new double[problem.size()][];
    double[] prices = new double[problem.size()];
    for (int i = 0; i < lower.length; i++) {
      prices[i] = problem.price(i);
      lower[i] = new double[i + 1];
      lower[i][i] = model.specificVariance(i);
      for (int j = 0; j <= i; j++) {
        for (int k = 0; k < FACTORS; k++) {
          lower[i][j] +=
              model.loading(i, k) * model.loading(j, k) * model.factorCovariance().get(k, k);
        }
      }
    }
    Market market = new Market("invented", problem.market().assets(), Covariance.of(lower));
    return Problem.of(market, prices, problem.subscription(), Set.of());
  }

  /** A shuffled problem with a warm start takes another search path, whose proof must agree. */
  @Test
  void shouldAgreeWithItselfOnMarketsThatNeedEnumerationWithADiagonal() {
    for (int size = 20; size < 60; size++) {
      Problem problem = problem(size, 0.02, 30 + 3 * size, terms -> terms.targetReturn(0.07));
      Allocation cold = assertWithin(1e-4, problem);
      Problem other = Restatements.shuffled(problem, size).withPrevious(Map.of("S0", 500.0));
      Allocation warm = assertWithin(1e-4, other);
      Answers.assertProved(problem, cold, Answers.variance(warm));
      Answers.assertProved(other, warm, Answers.variance(cold));
      assertEquals(Status.OPTIMAL, warm.status());
    }
  }

  private Allocation assertWithin(double gap, Problem problem) {
    Allocation answer = solver.solve(problem, Effort.ofNodes(8_000));
    assertTrue(answer.status().isSolved(), answer.status().name());
    Answers.assertSound(problem, answer, null);
    assertTrue(answer.solver().gap() <= gap, "gap " + answer.solver().gap());
    return answer;
  }

  private static Problem problem(
      int size, double ownVariance, int lots, UnaryOperator<Subscription.Builder> change) {
    Random random = new Random(size);
    List<Asset> assets = new ArrayList<>();
    double[][] loadings = new double[size][FACTORS];
    double[][] factors = new double[FACTORS][FACTORS];
    double[] specific = new double[size];
    double[] prices = new double[size];
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < FACTORS; k++) {
        loadings[i][k] = k == 0 ? random.nextGaussian(1, 0.3) : random.nextGaussian(0, 0.5);
        factors[k][k] = k == 0 ? 0.03 : 0.006;
      }
      specific[i] = ownVariance * random.nextDouble(0.3, 2);
      prices[i] = Math.exp(random.nextGaussian(3.3, 0.8));
      double expected = 0.02 + 0.05 * loadings[i][0] + random.nextGaussian(0, 0.025);
      assets.add(new Asset("S" + i, expected, 100, "G" + i % FACTORS, false));
    }
    Market market = new Market("invented", assets, FactorModel.of(loadings, factors, specific));
    Subscription.Builder terms =
        Subscription.builder("investor", "invented")
            .cash(lots * LOT)
            .targetReturn(0.075)
            .fees(List.of(Charge.builder().rate(0.0005).min(3).build()), 0.005);
    return Problem.of(market, prices, change.apply(terms).build(), Set.of());
  }
}
