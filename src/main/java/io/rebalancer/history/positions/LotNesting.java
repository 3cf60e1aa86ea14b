package io.rebalancer.history.positions;

import io.rebalancer.history.positions.StatementRow.RowRole;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Finds the rows that sum up a security's lots, so that no share counts twice. */
final class LotNesting {

  private LotNesting() {}

  static void markParents(AccountStatement account) {
    List<StatementRow> rows = account.rows();
    Map<List<Object>, List<Integer>> groups = new LinkedHashMap<>();
    for (int i = 0; i < rows.size(); i++) {
      if (rows.get(i).holdsShares()) {
        groups
            .computeIfAbsent(
                List.of(rows.get(i).table().outer(), rows.get(i).name()), key -> new ArrayList<>())
            .add(i);
      }
    }
    List<List<Integer>> open = new ArrayList<>();
    boolean hasParents = false;
    boolean fillsDown = false;
    for (List<Integer> group : groups.values()) {
      int first = group.get(0);
      int last = group.get(group.size() - 1);
      int parent = sumsUp(rows, first, group) ? first : sumsUp(rows, last, group) ? last : -1;
      if (parent >= 0) {
        rows.set(parent, rows.get(parent).as(RowRole.PARENT));
        hasParents = true;
      } else if (group.size() > 1) {
        open.add(group);
        fillsDown |=
            rows.get(first).kind() == RowRole.LOT && rows.get(group.get(1)).kind() == RowRole.CHILD;
      }
    }
    for (List<Integer> group : open) {
      markUnmatchedParents(rows, group, hasParents, fillsDown && !hasParents);
    }
  }

  /** Returns true if this row has the shares of all the others, and they are lots. */
  private static boolean sumsUp(List<StatementRow> rows, int index, List<Integer> group) {
    StatementRow parent = rows.get(index);
    List<StatementRow> lots =
        group.stream().filter(other -> other != index).map(rows::get).toList();
    boolean nested = !lots.isEmpty() && lots.stream().allMatch(lot -> lot.kind() == RowRole.CHILD);
    if (lots.stream().allMatch(lot -> lot.kind() == RowRole.POSITION)
        || (parent.kind() != RowRole.POSITION && !(nested && parent.kind() == RowRole.LOT))) {
      return false;
    }
    double cost = lots.stream().mapToDouble(StatementRow::costAmount).sum();
    double costGap = Math.abs(cost - parent.costAmount());
    // A parent may carry the date of its first lot. Only the cost then tells it from a lot.
    boolean sameCost =
        parent.kind() == RowRole.LOT
            ? costGap <= 0.01 * lots.size()
                && lots.stream().anyMatch(lot -> Objects.equals(lot.acquired(), parent.acquired()))
            : !(costGap > 0.01 * cost + 0.01);
    // A row of "Various" beside one lot of its size is a second lot, unless it cost the same.
    boolean various = parent.row().cells().stream().anyMatch(RowShape::isUndated);
    boolean certain =
        parent.kind() == RowRole.POSITION && (nested || (lots.size() > 1 && !various));
    return addUp(lots, parent.shares())
        && (certain || (sameCost && !(various && Double.isNaN(costGap) && lots.size() == 1)));
  }

  /** Marks the parents that the layout shows, whose lots are then checked against them. */
  private static void markUnmatchedParents(
      List<StatementRow> rows, List<Integer> group, boolean hasParents, boolean fillsDown) {
    double shares = group.stream().mapToDouble(index -> rows.get(index).shares()).sum();
    for (int i = 0; i + 1 < group.size(); i++) {
      StatementRow row = rows.get(group.get(i));
      RowRole below = rows.get(group.get(i + 1)).kind();
      boolean aboveChild = below == RowRole.CHILD && !fillsDown;
      boolean aboveLots =
          i == 0 && below == RowRole.LOT && hasParents && row.shares() >= shares / 4;
      if (row.kind() == RowRole.POSITION && (aboveChild || aboveLots)) {
        rows.set(group.get(i), row.as(RowRole.PARENT));
      }
    }
  }

  /** Allows for fractions of a share that were each rounded to three decimals. */
  static boolean addUp(List<StatementRow> lots, double shares) {
    long fractional = lots.stream().filter(lot -> lot.shares() != Math.rint(lot.shares())).count();
    return Math.abs(shares(lots) - shares) <= 1e-9 + 0.0005 * Math.min(fractional, 20);
  }

  static double shares(List<StatementRow> rows) {
    return CellAmount.sum(rows.stream().mapToDouble(StatementRow::shares));
  }
}
