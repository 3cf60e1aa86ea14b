package io.rebalancer.solver;

import io.rebalancer.json.ProblemJson;
import io.rebalancer.model.Problem;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** Problems that are small enough to work out on paper. */
public final class SmallProblems {
  public static final Path PAPER = Path.of("docs", "examples", "two-shares.json");

  private SmallProblems() {}

  /**
   * ACME at 20 returns 8% and is in Tools, BOLT at 35 returns 10% and is in Parts, and both trade
   * in lots of 10. The terms are fields of the subscription, with ' for ".
   */
  public static String acmeAndBoltJson(String terms) {
    return """
        {'market': {'marketId': 'm', 'covariance': [[0.04], [0.01, 0.09]], 'assets': [\
        {'symbol': 'ACME', 'expectedReturn': 0.08, 'lotSize': 10, 'group': 'Tools'}, \
        {'symbol': 'BOLT', 'expectedReturn': 0.1, 'lotSize': 10, 'group': 'Parts'}]}, \
        'prices': {'ACME': 20, 'BOLT': 35}, \
        'subscription': {'investorId': 'ann', 'marketId': 'm', TERMS}}"""
        .replace("TERMS", terms)
        .replace('\'', '"');
  }

  /** The same on 2026-03-16, since a gains tax needs a date. */
  public static String datedAcmeAndBoltJson(String terms) {
    return acmeAndBoltJson(terms).replace("\"prices\"", "\"asOf\": \"2026-03-16\", \"prices\"");
  }

  public static Problem datedAcmeAndBolt(String terms) {
    return ProblemJson.read(datedAcmeAndBoltJson(terms).getBytes(StandardCharsets.UTF_8));
  }

  /** The dated problem, in a market where a sale may also be of a whole holding. */
  public static Problem acmeAndBoltWithRemainders(String terms) {
    String json =
        datedAcmeAndBoltJson(terms)
            .replace("\"assets\": [", "\"sellRemainders\": true, \"assets\": [");
    return ProblemJson.read(json.getBytes(StandardCharsets.UTF_8));
  }

  public static Problem acmeAndBolt(String terms) {
    return ProblemJson.read(acmeAndBoltJson(terms).getBytes(StandardCharsets.UTF_8));
  }
}
