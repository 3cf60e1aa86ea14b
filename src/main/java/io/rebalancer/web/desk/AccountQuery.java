package io.rebalancer.web.desk;

import static io.rebalancer.web.view.Columns.by;
import static io.rebalancer.web.view.Columns.byFigure;

import io.rebalancer.model.Status;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A search of the desk's accounts. Absent figures sort last in either order, and ties go by id.
 *
 * @param attention the name of a reason, {@link #ANY_REASON}, or null for all accounts
 * @param column one of {@link #COLUMNS}
 */
public record AccountQuery(
    DeskFilter filter,
    @Nullable Set<String> investorIds,
    @Nullable Status status,
    @Nullable TradingStage stage,
    @Nullable String attention,
    String column,
    boolean descending) {
  public static final String ANY_REASON = "ANY";
  public static final List<String> COLUMNS =
      List.of(
          "investorId",
          "marketId",
          "modelId",
          "status",
          "stage",
          "value",
          "cash",
          "drift",
          "attention");

  public boolean matches(AccountRow row) {
    return (investorIds == null || investorIds.contains(row.investorId()))
        && (status == null || row.status() == status)
        && (stage == null || row.stage() == stage)
        && hasReason(row)
        && filter.matches(row);
  }

  private boolean hasReason(AccountRow row) {
    if (attention == null) {
      return true;
    }
    for (AccountRow.Attention each : row.attention()) {
      if (attention.equals(ANY_REASON) || attention.equals(each.reason().name())) {
        return true;
      }
    }
    return false;
  }

  public Comparator<AccountRow> order() {
    return byColumn().thenComparing(AccountRow::investorId);
  }

  private Comparator<AccountRow> byColumn() {
    return switch (column) {
      case "marketId" -> by(AccountRow::marketId, descending);
      case "modelId" -> by(AccountRow::modelId, descending);
      case "status" -> by(AccountRow::status, descending);
      case "stage" -> by(AccountRow::stage, descending);
      case "value" -> byFigure(AccountRow::value, descending);
      case "cash" -> byFigure(AccountRow::cash, descending);
      case "drift" -> byFigure(AccountRow::drift, descending);
      case "attention" ->
          by(AccountQuery::mostSerious, descending)
              .thenComparing(byFigure(AccountRow::value, true));
      default -> by(AccountRow::investorId, descending);
    };
  }

  private static @Nullable AttentionReason mostSerious(AccountRow row) {
    return row.attention().isEmpty() ? null : row.attention().get(0).reason();
  }
}
