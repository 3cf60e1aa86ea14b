package io.rebalancer.bench.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.errorprone.annotations.FormatMethod;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A firm's accounts, which hold 40 funds as their models ask. Every model is at least half the
 * model {@link #CORE}. Of 1,000 accounts, 50 have a deposit whose trades await approval, 10 have
 * one whose orders go out, and 2 are overdrawn.
 */
final class ModelFollowers {
  static final String CORE = "core";

  /** No account has drifted this far before {@link #changedCore}, and each has after it. */
  static final double DRIFT_OF_CHANGE = 0.03;

  private static final int ASSETS = 40;
  private static final List<String> FOLLOWED = List.of(CORE, "balanced", "growth");
  private static final double[] TILT_SHARES = {0, 0.25, 0.5};
  private static final String TERMS =
      """
      "terms": {"objective": {"riskAversion": 5}, "fees": [{"perOrder": 5}], "policy": {"orders": "APPROVE"}}""";

  private ModelFollowers() {}

  static byte[] market() {
    return bytes(
        "{\"marketId\": \"funds\", \"currency\": \"USD\", \"assets\": [%s]}",
        each(i -> "{\"symbol\": \"%s\", \"lotSize\": 1}".formatted(symbol(i))));
  }

  /** Each price is within 0.1% of its first, which leaves approvals open. */
  static Map<String, Double> prices(int step) {
    SplittableRandom random = new SplittableRandom(step);
    Map<String, Double> prices = new HashMap<>();
    for (int i = 0; i < ASSETS; i++) {
      double move = step == 0 ? 0 : random.nextDouble(-0.001, 0.001);
      prices.put(symbol(i), Math.rint(1000 * price(i) * (1 + move)) / 1000);
    }
    return prices;
  }

  /** The documents by id, with each part before its blends. */
  static Map<String, byte[]> models() {
    Map<String, byte[]> models = new LinkedHashMap<>();
    models.put(CORE, model(i -> 1.0 / ASSETS));
    models.put("tilt", model(ModelFollowers::tilt));
    for (int m = 1; m < FOLLOWED.size(); m++) {
      models.put(
          FOLLOWED.get(m),
          bytes(
              "{\"models\": {\"core\": %s, \"tilt\": %s}, %s}",
              1 - TILT_SHARES[m], TILT_SHARES[m], TERMS));
    }
    return models;
  }

  /** It moves 10 points from four funds to a fifth. */
  static byte[] changedCore() {
    return model(i -> i == 0 ? 0.125 : i <= 4 ? 0.0 : 1.0 / ASSETS);
  }

  static String id(int account) {
    return String.format(Locale.ROOT, "A%07d", account);
  }

  static byte[] subscription(int account) {
    SplittableRandom random = new SplittableRandom(account);
    int model = random.nextInt(FOLLOWED.size());
    double value = random.nextDouble(200_000, 2_000_000);
    int kind = account % 1000;
    double cash = kind < 60 ? 0.2 * value : kind < 62 ? -0.002 * value : 0;
    String holdings =
        each(
            i -> {
              double weight = (1 - TILT_SHARES[model]) / ASSETS + TILT_SHARES[model] * tilt(i);
              return "{\"symbol\": \"%s\", \"shares\": %s, \"costBasis\": %s}"
                  .formatted(symbol(i), Math.round(weight * value / price(i)), 0.75 * price(i));
            });
    return bytes(
        "{\"investorId\": \"%s\", \"marketId\": \"funds\", \"modelId\": \"%s\", \"cash\": %s, \"holdings\": [%s]%s}",
        id(account),
        FOLLOWED.get(model),
        Math.round(cash),
        holdings,
        kind < 10 ? ", \"policy\": {\"orders\": \"AUTO\"}" : "");
  }

  private static byte[] model(IntFunction<Double> weight) {
    return bytes(
        "{\"weights\": {%s}, %s}",
        each(i -> "\"%s\": %s".formatted(symbol(i), weight.apply(i))), TERMS);
  }

  private static double tilt(int asset) {
    return asset % 2 == 0 ? 0.04 : 0.01;
  }

  private static double price(int asset) {
    return 20 + 2 * asset;
  }

  private static String symbol(int asset) {
    return "FUND" + (asset + 10);
  }

  private static String each(IntFunction<String> ofAsset) {
    return IntStream.range(0, ASSETS).mapToObj(ofAsset).collect(joining(", "));
  }

  @FormatMethod
  private static byte[] bytes(String template, Object... values) {
    return template.formatted(values).getBytes(UTF_8);
  }
}
