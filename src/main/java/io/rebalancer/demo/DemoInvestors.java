package io.rebalancer.demo;

import io.rebalancer.model.Account;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Subscription;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Six invented investors, each of whom shows another part of the model. */
final class DemoInvestors {
  /** An investor, with a one-line description for the introduction. */
  record Profile(Subscription subscription, String description) {}

  private static final List<Charge> COMMISSION =
      List.of(Charge.builder().rate(0.001).min(5).build());

  private DemoInvestors() {}

  static List<Profile> all() {
    return List.of(saver(), starter(), pension(), heir(), tracker(), optimist());
  }

  private static Subscription.Builder investor(String id, double driftBand) {
    return Subscription.builder(id, DemoMarket.ID)
        .fees(COMMISSION, 0.003)
        .policy(new Policy(Policy.Publish.ON_CHANGE, driftBand, 0));
  }

  private static Profile saver() {
    return new Profile(
        investor("saver", 0.02).cash(400_000).targetReturn(0.055).build(),
        "400,000 in cash, wants 5.5%, and pays in or takes out now and then");
  }

  private static Profile starter() {
    return new Profile(
        investor("starter", 0.08)
            .cash(40_000)
            .targetReturn(0.07)
            .fees(List.of(Charge.builder().perOrder(25).build()), 0.004)
            .build(),
        "40,000 buys a few lots only, and every order costs 25");
  }

  private static Profile pension() {
    Limits mandate =
        Limits.builder().maxWeight(0.15).groups(Map.of("Energy", new Limits.Band(0, 0.10))).build();

    return new Profile(
        investor("pension", 0.02).cash(1_000_000).targetReturn(0.08).limits(mandate).build(),
        "1,000,000, with at most 15% in one share and 10% in energy");
  }

  private static Profile heir() {
    return new Profile(
        investor("heir", 0.04)
            .account(
                Account.of(
                    20_000, new Holding("JUNO", 2_030, 150.0), new Holding("ALDR", 1_500, 45.0)))
            .targetReturn(0.075)
            .taxes(List.of(Charge.builder().gainsRate(0.25).build()), 0.06)
            .limits(Limits.builder().locked(List.of("ALDR")).build())
            .build(),
        "holds mostly JUNO, owes tax on its gains, and may not sell ALDR");
  }

  private static Profile tracker() {
    Map<String, Double> index = new LinkedHashMap<>();
    DemoMarket.market().assets().forEach(asset -> index.put(asset.symbol(), 0.08));
    return new Profile(
        investor("tracker", 0.04)
            .cash(250_000)
            .benchmark(index)
            .limits(Limits.builder().maxPositions(6).build())
            .build(),
        "tracks an index of all twelve shares with six of them");
  }

  private static Profile optimist() {
    return new Profile(
        investor("optimist", 0.02).cash(150_000).targetReturn(0.18).build(),
        "wants 18%, and is told what is possible");
  }
}
