package io.rebalancer.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.demo.DemoInvestors.Profile;
import io.rebalancer.json.ModelJson;
import io.rebalancer.json.SubscriptionDocument;
import io.rebalancer.model.catalog.ModelPortfolio;
import java.util.List;

/** Three models of shares, and six invented accounts that follow them and trade on approval. */
final class DemoModels {
  /** The fee is {@link DemoInvestors#COMMISSION}, which the simulated broker charges. */
  private static final String TERMS =
      """
      {"objective": {"riskAversion": 5, "minBenefit": 0.0005},
       "fees": [{"rate": 0.001, "min": 5}],
       "gainsTax": {"shortTermRate": 0.3, "longTermRate": 0.15, "washSaleDays": 30},
       "limits": {"minCash": 0.005},
       "tolerance": {"weight": 0.02},
       "policy": {"orders": "APPROVE"}}""";

  private DemoModels() {}

  static List<ModelPortfolio> all() {
    return List.of(
        model(
            "steady",
            """
            "weights": {"ALDR": 0.25, "CORV": 0.25, "FJRD": 0.25, "GALE": 0.25}"""),
        model(
            "growth",
            """
            "weights": {"JUNO": 0.3, "KITE": 0.3, "DUNE": 0.2, "HOLM": 0.2}"""),
        model(
            "balanced",
            """
            "models": {"steady": 0.6, "growth": 0.4}"""));
  }

  static List<Profile> followers() {
    return List.of(
        follower(
            "baker",
            "balanced",
            6_000,
            "and is close to it",
            held("ALDR", 2_800, 38),
            held("CORV", 950, 118),
            held("FJRD", 1_900, 61),
            held("GALE", 1_350, 80),
            held("JUNO", 440, 190),
            held("KITE", 2_600, 33),
            held("DUNE", 3_600, 17),
            held("HOLM", 2_600, 22)),
        follower(
            "doctor",
            "balanced",
            4_500,
            "and has too much technology",
            held("ALDR", 1_600, 40),
            held("CORV", 500, 121),
            held("FJRD", 1_000, 66),
            held("GALE", 750, 84),
            held("JUNO", 620, 170),
            held("KITE", 3_900, 29),
            held("DUNE", 2_200, 19),
            held("HOLM", 1_600, 23)),
        follower(
            "school",
            "steady",
            120_000,
            "and has a gift to invest",
            held("ALDR", 2_400, 41),
            held("CORV", 800, 124),
            held("FJRD", 1_600, 60),
            held("GALE", 1_150, 86)),
        follower(
            "founder",
            "growth",
            3_000,
            "and still holds mostly KITE",
            held("KITE", 5_500, 24),
            held("JUNO", 240, 205),
            held("DUNE", 1_400, 18),
            held("HOLM", 1_000, 25)),
        follower(
            "teacher",
            "balanced",
            2_000,
            "and holds only its steady part",
            held("ALDR", 1_100, 44),
            held("CORV", 350, 130),
            held("FJRD", 700, 58),
            held("GALE", 500, 90)),
        follower(
            "newcomer",
            "balanced",
            45_000,
            "and waits, since the market lacks its MOSS",
            held("MOSS", 1_200, 31),
            held("ALDR", 900, 39)));
  }

  private static ModelPortfolio model(String id, String weights) {
    return ModelJson.read("{%s, \"terms\": %s}".formatted(weights, TERMS).getBytes(UTF_8), id);
  }

  private static Profile follower(
      String id, String modelId, int cash, String description, String... holdings) {
    String json =
        """
        {"marketId": "%s", "modelId": "%s", "cash": %s, "holdings": [%s],
         "reserve": 0, "yearToDate": {}, "lossSales": {}}"""
            .formatted(DemoMarket.ID, modelId, cash, String.join(", ", holdings));
    return new Profile(
        SubscriptionDocument.read(json.getBytes(UTF_8), id),
        "follows the model " + modelId + ", " + description);
  }

  private static String held(String symbol, int shares, int costBasis) {
    return """
        {"symbol": "%1$s", "shares": %2$s,
         "taxLots": [{"shares": %2$s, "costBasis": %3$s, "acquired": "2022-03-14"}]}"""
        .formatted(symbol, shares, costBasis);
  }
}
