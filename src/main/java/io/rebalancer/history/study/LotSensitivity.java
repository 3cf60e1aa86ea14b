package io.rebalancer.history.study;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.Effort;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How lot sizes affect one investor's risk, or the loss of an objective, with the same terms and
 * charges throughout.
 *
 * @param cases sorted by account size, then by lot factor
 * @param actual the answer to the unchanged problem
 * @param assets sorted by the risk or loss that the asset's lot adds, largest first
 */
public record LotSensitivity(List<Case> cases, SolveSummary actual, List<FreedAsset> assets) {

  /**
   * One account size at one lot size, beside the same account with every asset divisible.
   *
   * @param lotFactor what every lot is multiplied by; 0 makes all assets divisible
   */
  public record Case(
      double capital, double lotFactor, SolveSummary solved, SolveSummary divisible) {}

  /** The answer if this asset alone were divisible. */
  public record FreedAsset(String symbol, double lotValue, SolveSummary solved) {}

  /**
   * Solves every account size at every lot factor, and then with each asset in turn made divisible.
   */
  public static LotSensitivity of(
      Problem problem,
      List<Double> capitals,
      List<Double> lotFactors,
      Effort effort,
      JobRunner runner) {
    List<Double> factors =
        Stream.concat(Stream.of(0.0), lotFactors.stream()).distinct().sorted().toList();
    List<Double> sizes = capitals.stream().distinct().sorted().toList();
    List<SolveSummary> solved =
        runner.map(
            "Account and lot sizes solved",
            IntStream.range(0, sizes.size() * factors.size()).boxed().toList(),
            k -> {
              Problem sized = ProblemVariants.withCapital(problem, sizes.get(k / factors.size()));
              double factor = factors.get(k % factors.size());
              return SolveSummary.of(
                  factor == 0
                      ? ProblemVariants.divisible(sized)
                      : ProblemVariants.withLotsTimes(sized, factor),
                  effort);
            });
    List<Case> cases = new ArrayList<>();
    for (int k = 0; k < solved.size(); k++) {
      int factor = k % factors.size();
      cases.add(
          new Case(
              sizes.get(k / factors.size()),
              factors.get(factor),
              solved.get(k),
              solved.get(k - factor)));
    }
    SolveSummary actual = SolveSummary.of(problem, effort);
    List<Integer> inLots =
        IntStream.range(0, problem.size())
            .filter(
                i ->
                    !problem.market().asset(i).divisible()
                        && !problem.isLocked(i)
                        && !problem.isExcluded(i))
            .boxed()
            .toList();
    List<FreedAsset> freed =
        new ArrayList<>(
            runner.map("Assets made divisible", inLots, i -> free(problem, i, actual, effort)));
    // NaN sorts last, so assets that leave the problem without an answer do too.
    freed.sort(Comparator.comparingDouble(asset -> asset.solved().score()));
    return new LotSensitivity(cases, actual, freed);
  }

  /**
   * Solves with one asset made divisible. It warm-starts from the actual answer, which stays
   * feasible, so even a search that is stopped early is no worse.
   */
  private static FreedAsset free(Problem problem, int index, SolveSummary actual, Effort effort) {
    Asset asset = problem.market().asset(index);
    Problem freed = ProblemVariants.divisible(problem, asset.symbol());
    return new FreedAsset(
        asset.symbol(),
        asset.lotSize() * problem.price(index),
        SolveSummary.of(
            actual.hasAllocation() ? freed.withPrevious(actual.shares()) : freed, effort));
  }
}
