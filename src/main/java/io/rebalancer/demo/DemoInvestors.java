package io.rebalancer.demo;

import static java.util.Objects.requireNonNull;

import io.rebalancer.json.SubscriptionDocument;
import io.rebalancer.model.Account;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Relief;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.TaxLot;
import io.rebalancer.model.Tolerance;
import io.rebalancer.model.YearToDate;
import java.time.Instant;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Eight invented investors, who each show another everyday job, and those of {@link DemoModels}.
 */
final class DemoInvestors {
  static final String SAVER = "saver";
  static final String RETIREE = "retiree";

  static final Charge COMMISSION = Charge.builder().rate(0.001).min(5).build();

  /** An investor, with a one-line description for the introduction. */
  record Profile(SubscriptionDocument document, String description) {
    Profile(Subscription subscription, String description) {
      this(new SubscriptionDocument(subscription, null), description);
    }

    Subscription subscription() {
      return document.stated();
    }

    /** All the demo's models ask for approval. */
    boolean needsApproval() {
      return document.modelId() != null
          || subscription().policy().orders() == Policy.Orders.APPROVE;
    }
  }

  private DemoInvestors() {}

  static List<Profile> all() {
    return Stream.concat(
            Stream.of(
                starter(), saver(), retiree(), pension(), tracker(), heir(), trust(), optimist()),
            DemoModels.followers().stream())
        .toList();
  }

  /** The retiree's terms with this reserve. They keep the account and its yearly totals. */
  static Subscription retireeReserving(double reserve) {
    return retiree().subscription().toBuilder()
        .account(null)
        .yearToDate(null)
        .reserve(reserve)
        .build();
  }

  /** The retiree's opening account, dated so that it replaces all activity before then. */
  static Subscription retireeReopened(Instant asOf) {
    Subscription opening = retiree().subscription();
    Account account = requireNonNull(opening.account());
    return opening.toBuilder()
        .account(new Account(account.cash(), account.holdings(), asOf))
        .build();
  }

  /** The reserve and the yearly totals are stated, so that none is kept from an earlier run. */
  private static Subscription.Builder investor(String id, String marketId, Objective objective) {
    return Subscription.builder(id, marketId)
        .objective(objective)
        .policy(Policy.DEFAULT.withOrders(Policy.Orders.AUTO))
        .fees(List.of(COMMISSION), Subscription.NO_CAP)
        .limits(limits().build())
        .tolerance(new Tolerance(0.02, 0))
        .reserve(0.0)
        .yearToDate(YearToDate.ZERO);
  }

  /** A little cash, so that a fill at a worse price does not overdraw the account. */
  private static Limits.Builder limits() {
    return Limits.builder().minCash(0.005);
  }

  private static Map<String, Double> funds(double home, double world, double bonds) {
    Map<String, Double> weights = new LinkedHashMap<>();
    weights.put("HOME", home);
    weights.put("WORLD", world);
    weights.put("BONDS", bonds);
    return weights;
  }

  private static Holding held(String symbol, double shares) {
    return new Holding(symbol, shares, null);
  }

  private static TaxLot lot(String id, double shares, double costBasis, String acquired) {
    return new TaxLot(id, shares, costBasis, LocalDate.parse(acquired), null);
  }

  private static Profile starter() {
    return new Profile(
        investor("starter", DemoMarket.FUNDS_ID, Objective.of(1))
            .cash(40_000)
            .benchmark(funds(0.6, 0.3, 0.1))
            .build(),
        "puts 40,000 into three funds, 60/30/10");
  }

  private static Profile saver() {
    return new Profile(
        investor(SAVER, DemoMarket.FUNDS_ID, Objective.of(5).withMinBenefit(0.0005))
            .account(Account.of(700, held("HOME", 165), held("WORLD", 770), held("BONDS", 328)))
            .benchmark(funds(0.4, 0.4, 0.2))
            .limits(limits().only(Side.BUY).build())
            .build(),
        "pays in now and then, and never sells: each deposit buys what is short");
  }

  private static Profile retiree() {
    return new Profile(
        investor(RETIREE, DemoMarket.FUNDS_ID, Objective.of(1).withMinBenefit(0.002))
            .account(
                Account.of(2_500, held("HOME", 343), held("WORLD", 1_605), held("BONDS", 4_090)))
            .benchmark(funds(0.2, 0.2, 0.6))
            .limits(limits().only(Side.SELL).build())
            .build(),
        "lives on 500,000 in funds, and never buys: each withdrawal sells what is over");
  }

  private static Profile pension() {
    return new Profile(
        investor("pension", DemoMarket.ID, Objective.of(1).withFeeWeight(4).withMinBenefit(0.0005))
            .account(
                Account.of(
                    10_500,
                    held("ALDR", 900),
                    held("BRAE", 20_500),
                    held("DUNE", 13_800),
                    held("FJRD", 2_000),
                    held("GALE", 2_200),
                    held("HOLM", 9_800),
                    held("IBEX", 24_500),
                    held("JUNO", 1_380),
                    held("KITE", 7_600),
                    held("LUMO", 22_000)))
            .limits(
                limits()
                    .maxWeight(0.15)
                    .groups(Map.of("Technology", new Limits.Band(0, 0.35)))
                    .noBuy(List.of("EMBR"))
                    .build())
            .build(),
        "weighs return against risk, with at most 15% in one share and 35% in technology");
  }

  private static Profile tracker() {
    Map<String, Double> index = new LinkedHashMap<>();
    DemoMarket.shares().assets().forEach(asset -> index.put(asset.symbol(), 1.0 / 12));
    return new Profile(
        investor("tracker", DemoMarket.ID, Objective.of(25).withFeeWeight(4).withMinBenefit(0.0005))
            .account(
                Account.of(
                    3_100,
                    held("ALDR", 1_100),
                    held("BRAE", 6_000),
                    held("CORV", 400),
                    held("DUNE", 2_800),
                    held("EMBR", 13_000),
                    held("FJRD", 800),
                    held("GALE", 550),
                    held("HOLM", 2_000),
                    held("IBEX", 4_500),
                    held("JUNO", 220),
                    held("KITE", 1_400),
                    held("LUMO", 9_000)))
            .benchmark(index)
            .build(),
        "tracks an index of all twelve shares, in equal weights");
  }

  private static Profile heir() {
    List<String> others =
        DemoMarket.shares().assets().stream()
            .map(Asset::symbol)
            .filter(symbol -> !symbol.equals("JUNO"))
            .toList();
    return new Profile(
        investor("heir", DemoMarket.ID, Objective.of(1).withTaxWeight(0.2))
            .account(
                Account.of(
                    4_000,
                    Holding.of(
                        "JUNO",
                        List.of(
                            lot("gift", 1_900, 146, "2016-05-09"),
                            lot("bonus", 130, 190, "2021-11-15"))),
                    Holding.of("ALDR", List.of(lot("savings", 1_500, 45, "2019-02-04")))))
            .gainsTax(GainsTax.of(0.4, 0.25, 30).withRelief(Relief.HIFO))
            .lossSales(Map.of())
            .limits(
                limits()
                    .noBuy(List.of("JUNO"))
                    .noSell(others)
                    .perYear(new Limits.PerYear(1_000.0, null, null, 32_000.0))
                    .build())
            .build(),
        "holds mostly JUNO, and sells only that, dearest lot first, for 32,000 of gains a year");
  }

  private static Profile trust() {
    return new Profile(
        investor("trust", DemoMarket.FUNDS_ID, Objective.of(5).withMinBenefit(0.0005))
            .account(Account.of(400, held("HOME", 100), held("WORLD", 260), held("BONDS", 205)))
            .benchmark(funds(0.4, 0.3, 0.3))
            .policy(Policy.DEFAULT.withOrders(Policy.Orders.APPROVE))
            .build(),
        "has drifted from 40/30/30, and trades only when you approve it on the dashboard");
  }

  private static Profile optimist() {
    return new Profile(
        investor("optimist", DemoMarket.ID, Objective.of(1))
            .account(Account.of(1_500, held("KITE", 2_000), held("JUNO", 360)))
            .targetReturn(0.18)
            .build(),
        "wants 18%, and is told what is possible");
  }
}
