package io.rebalancer.record;

import java.nio.charset.StandardCharsets;

/** A decision's problem is stored without its market, which many decisions share. */
public final class RecordedProblem {
  private RecordedProblem() {}

  /**
   * The document that {@code solve} takes. It joins the texts unparsed, so it returns what any
   * release has stored.
   *
   * @param problem the column {@code decisions.problem}
   * @param market the {@code markets.document} of the decision's {@code market_version}
   */
  public static byte[] withMarket(String problem, String market) {
    return ("{\"market\":" + market + "," + problem.substring(1)).getBytes(StandardCharsets.UTF_8);
  }
}
