package io.rebalancer.testing;

/** Documents of a market of two shares, for tests of how records travel. */
public final class Toy {
  public static final String MARKET =
      """
      {"marketId": "toy", "covariance": [[0.04], [0.01, 0.09]],
       "assets": [{"symbol": "A", "expectedReturn": 0.06, "lotSize": 10},
                  {"symbol": "B", "expectedReturn": 0.11, "lotSize": 10}]}
      """;

  private Toy() {}

  /** An account of 100,000 in cash that is told of every recomputation. */
  public static String subscription(String investorId) {
    return """
        {"investorId": "%s", "marketId": "toy", "cash": 100000, "targetReturn": 0.05,
         "accountAsOf": "2020-01-01T00:00:00Z", "policy": {"publish": "ALWAYS"}}
        """
        .formatted(investorId);
  }

  /** A at the given price, and B at 50. */
  public static String snapshot(double price, long timestamp) {
    return "{\"prices\": {\"A\": " + price + ", \"B\": 50}, \"timestamp\": " + timestamp + "}";
  }

  public static String deposit(String investorId, String activityId, double amount) {
    return "{\"activityId\": \"%s\", \"investorId\": \"%s\", \"type\": \"CASH\", \"amount\": %s}"
        .formatted(activityId, investorId, amount);
  }

  /** A purchase of ten A at 20. */
  public static String fill(String investorId, String activityId) {
    return """
        {"activityId": "%s", "investorId": "%s", "type": "FILL", "symbol": "A", "side": "BUY",
         "shares": 10, "price": 20}
        """
        .formatted(activityId, investorId);
  }
}
