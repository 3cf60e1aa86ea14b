package io.rebalancer.solver.relaxation;

import io.rebalancer.solver.formulation.RiskMatrix;
import io.rebalancer.solver.formulation.ScaledProblem;
import org.jspecify.annotations.Nullable;

/**
 * The ties and rows that are held as equations, with the inverse of their KKT matrix [H A'; A 0].
 * Each has a slot, whose unknown is the tie's amount or the row's multiplier.
 */
final class WorkingSet {
  final SymmetricInverse inverse = new SymmetricInverse();
  int size;

  /** Null in the slot of a row. */
  final @Nullable TiedTrade[] ties;

  final int[] rows;

  private final RiskMatrix risk;
  private final double[] diagonal;
  private final double[] column;

  WorkingSet(ScaledProblem scaled, double[] diagonal) {
    int capacity = scaled.size + 2 * scaled.rows.size + 2;
    this.risk = scaled.risk;
    this.diagonal = diagonal;
    ties = new TiedTrade[capacity];
    rows = new int[capacity];
    column = new double[capacity];
  }

  /** Adds the tie, or the row if the tie is null. Returns false if the matrix would be singular. */
  boolean add(@Nullable TiedTrade tie, int row) {
    if (size + 1 >= ties.length) {
      return false;
    }
    ties[size] = tie;
    rows[size] = row;
    for (int a = 0; a < size; a++) {
      column[a] = entry(size, a);
    }
    if (tie == null && isDeterminedByRows()) {
      inverse.multiply(column, inverse.lastProduct());
      return false;
    }
    if (!inverse.append(column, entry(size, size))) {
      return false;
    }
    size++;
    return true;
  }

  /**
   * Whether there are as many rows as ties. One more row, or one tie fewer, then makes the matrix
   * singular, even where rounding leaves its pivot well above 0.
   */
  private boolean isDeterminedByRows() {
    int spareTies = 0;
    for (int a = 0; a < size; a++) {
      spareTies += ties[a] == null ? -1 : 1;
    }
    return spareTies == 0;
  }

  /** The inverse must be rebuilt afterwards. If the set is full, that rebuild empties it. */
  void addWithoutUpdate(@Nullable TiedTrade tie, int row) {
    if (size < ties.length) {
      ties[size] = tie;
      rows[size++] = row;
    }
  }

  /** Removes a slot, unless the matrix would be singular. The last slot takes its place. */
  boolean remove(int slot) {
    if ((ties[slot] != null && isDeterminedByRows()) || !inverse.canRemove(slot)) {
      return false;
    }
    inverse.remove(slot);
    removeWithoutUpdate(slot);
    return true;
  }

  /** The inverse must be rebuilt afterwards. */
  void removeWithoutUpdate(int slot) {
    size--;
    ties[slot] = ties[size];
    rows[slot] = rows[size];
  }

  /**
   * Inverts from scratch. A singular set is emptied, which is always a valid state to go on from.
   */
  void rebuild() {
    double[][] matrix = new double[size][size];
    for (int a = 0; a < size; a++) {
      for (int b = 0; b <= a; b++) {
        matrix[a][b] = entry(a, b);
        matrix[b][a] = matrix[a][b];
      }
    }
    if (size + 2 > ties.length || !inverse.invert(matrix)) {
      clear();
    }
  }

  void clear() {
    size = 0;
    inverse.clear();
  }

  int slotOfRow(int row) {
    for (int a = 0; a < size; a++) {
      if (ties[a] == null && rows[a] == row) {
        return a;
      }
    }
    return -1;
  }

  private double entry(int a, int b) {
    TiedTrade first = ties[a];
    TiedTrade second = ties[b];
    if (first == null) {
      return second == null ? 0 : second.rowActivity()[rows[a]];
    }
    if (second == null) {
      return first.rowActivity()[rows[b]];
    }
    int i = first.asset();
    double shared = risk.entry(i, second.asset()) - (i == second.asset() ? diagonal[i] : 0);
    return 2 * shared * first.weight() * second.weight();
  }

  void copyFrom(WorkingSet other) {
    size = other.size;
    System.arraycopy(other.ties, 0, ties, 0, size);
    System.arraycopy(other.rows, 0, rows, 0, size);
    inverse.copyFrom(other.inverse);
  }
}
