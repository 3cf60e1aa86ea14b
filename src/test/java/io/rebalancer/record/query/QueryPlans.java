package io.rebalancer.record.query;

import io.rebalancer.record.RecordSource;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;

/** Asks the database how it runs the queries that the product sends. */
public final class QueryPlans implements RecordSource {
  private final RecordSource database;
  private final List<String> plans = new ArrayList<>();

  private QueryPlans(RecordSource database) {
    this.database = database;
  }

  /** The output of EXPLAIN ANALYZE for each query of this read. */
  public static List<String> of(RecordSource database, Consumer<RecordReader> read) {
    QueryPlans source = new QueryPlans(database);
    read.accept(new RecordReader(source));
    return source.plans;
  }

  @Override
  public <T> T withConnection(SqlWork<T> work) {
    return database.withConnection(
        connection ->
            work.run(
                proxy(
                    Connection.class,
                    (proxy, method, arguments) ->
                        method.getName().equals("prepareStatement")
                            ? explained(connection, (String) arguments[0])
                            : method.invoke(connection, arguments))));
  }

  /** A statement that makes each call on its EXPLAIN too. */
  private PreparedStatement explained(Connection connection, String sql) throws SQLException {
    PreparedStatement query = connection.prepareStatement(sql);
    PreparedStatement explain = connection.prepareStatement("EXPLAIN ANALYZE " + sql);
    return proxy(
        PreparedStatement.class,
        (proxy, method, arguments) -> {
          if (method.invoke(explain, arguments) instanceof ResultSet lines) {
            StringJoiner plan = new StringJoiner("\n");
            while (lines.next()) {
              plan.add(lines.getString(1));
            }
            plans.add(plan.toString());
          }
          return method.invoke(query, arguments);
        });
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(
        Proxy.newProxyInstance(QueryPlans.class.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
