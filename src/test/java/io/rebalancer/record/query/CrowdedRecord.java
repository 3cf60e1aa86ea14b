package io.rebalancer.record.query;

import io.rebalancer.record.RecordDatabase;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/**
 * Fills an empty record by SQL alone. At any size, one account has the same decisions, evenly
 * scattered among those of the others, and each with an order and its fill.
 */
public final class CrowdedRecord {
  public static final String ACCOUNT = "ada";
  public static final int ACCOUNT_DECISIONS = 200;
  public static final long START = 1_700_000_000_000L;

  /** Between two decisions of the account. */
  public static final long INTERVAL_MILLIS = 86_400_000;

  private static final int ROWS_A_TRANSACTION = 50_000;

  private static final String DECISIONS =
      """
      INSERT INTO decisions (id, investor_id, sequence, decided_at, market_id, market_version,
        cause_type, cause_at, allocation)
      SELECT 3 * n, investor, round, at, 'm', 'v', 'PRICES', at,
        CASE WHEN place = 0 THEN '{"note":"' || REPEAT('x', 2000) || '"}' ELSE '{}' END
      FROM %s""";

  /** One order in a hundred is open, and one in a hundred is of a second market. */
  private static final String ORDERS =
      """
      INSERT INTO orders (id, order_id, decision_id, investor_id, market_id, sequence, symbol, side,
        shares, reference_price, sent_at, document, state, filled_shares)
      SELECT 3 * n + 1, LPAD('' || n, 20, '0'), 3 * n, investor,
        CASE WHEN MOD(place, 100) = 20 THEN 'small' ELSE 'm' END, round, 'PORT', 'BUY', 100, 12.5,
        at, '{}', CASE WHEN MOD(place, 100) = 10 THEN 'OPEN' ELSE 'FILLED' END, 100
      FROM %s WHERE MOD(place, %d) = 0""";

  private static final String FILLS =
      """
      INSERT INTO activity (id, entry_key, investor_id, occurred_at, received_at, type, status,
        order_id, document)
      SELECT 3 * n + 2, CAST(LPAD('' || n, 32, '0') AS UUID), investor, at, at, 'FILL', 'BOOKED',
        LPAD('' || n, 20, '0'), '{}'
      FROM %s WHERE MOD(place, %d) = 0""";

  /** In each round every account decides once, in the order of its place. */
  private static final String ROWS =
      """
      (SELECT n, place, round, %d + round * %d + place AS at,
        CASE WHEN place = 0 THEN '%s' ELSE 'account-' || place END AS investor
      FROM (SELECT n, MOD(n, %d) AS place, n / %4$d AS round
        FROM %s(CAST(%d AS BIGINT), %d) AS series(n)) AS numbers) AS generated""";

  private CrowdedRecord() {}

  /**
   * Fills the database with this many decisions, a multiple of {@link #ACCOUNT_DECISIONS}.
   *
   * @param withOrders one in this many accounts has orders and fills too
   */
  public static void fill(RecordDatabase database, long decisions, int withOrders) {
    boolean isH2 = database.isEmbedded();
    database.withConnection(
        connection -> {
          connection.setNetworkTimeout(Runnable::run, 0);
          try (Statement sql = connection.createStatement()) {
            // To build an index afterwards is many times faster than to keep it up.
            List<String> indexes = indexDefinitions(connection, isH2);
            for (String index : indexes) {
              sql.execute(index.replaceFirst("CREATE (INDEX \\S+) .*", "DROP $1"));
            }
            for (long first = 0; first < decisions; first += ROWS_A_TRANSACTION) {
              String rows =
                  ROWS.formatted(
                      START,
                      INTERVAL_MILLIS,
                      ACCOUNT,
                      decisions / ACCOUNT_DECISIONS,
                      isH2 ? "SYSTEM_RANGE" : "generate_series",
                      first,
                      Math.min(decisions, first + ROWS_A_TRANSACTION) - 1);
              sql.execute(DECISIONS.formatted(rows));
              sql.execute(ORDERS.formatted(rows, withOrders));
              sql.execute(FILLS.formatted(rows, withOrders));
            }
            sql.execute(
                "INSERT INTO order_counts"
                    + " SELECT market_id, state, COUNT(*) FROM orders GROUP BY market_id, state");
            for (String index : indexes) {
              sql.execute(index);
            }
            return sql.execute(isH2 ? "ANALYZE" : "VACUUM ANALYZE");
          }
        });
  }

  private static List<String> indexDefinitions(Connection connection, boolean isH2)
      throws SQLException {
    String query =
        isH2 ? "SCRIPT NODATA" : "SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'";
    List<String> definitions = new ArrayList<>();
    try (Statement sql = connection.createStatement();
        ResultSet row = sql.executeQuery(query)) {
      while (row.next()) {
        if (row.getString(1).startsWith("CREATE INDEX")) {
          definitions.add(row.getString(1));
        }
      }
    }
    return definitions;
  }
}
