package io.rebalancer.solver.hold;

import java.util.Arrays;

/**
 * Writes and reads the tree of a proof as floats, each branch before its two subtrees.
 *
 * <ul>
 *   <li>A branch is {@code -1 - asset}, the lots at which it parts, and 1 if the larger trades come
 *       first.
 *   <li>A leaf is a count of pairs, its anchor, and then the pairs: the index and the value of each
 *       non-zero entry of z and λ. The rows are numbered after the assets.
 * </ul>
 */
final class ProofTape {
  static final int BRANCH_LENGTH = 3;

  private float[] numbers = new float[256];
  private int length;

  static boolean isBranch(float[] tape, int at) {
    return tape[at] < 0;
  }

  static int branchAsset(float[] tape, int at) {
    return -1 - (int) tape[at];
  }

  static float branchLots(float[] tape, int at) {
    return tape[at + 1];
  }

  static boolean isUpperFirst(float[] tape, int at) {
    return tape[at + 2] > 0;
  }

  static int leafAnchor(float[] tape, int at) {
    return (int) tape[at + 1];
  }

  static int afterLeaf(float[] tape, int at) {
    return at + 2 + 2 * (int) tape[at];
  }

  /** Adds a leaf's z to the bound's, and sets its λ. */
  static void readLeaf(float[] tape, int at, MarketConstants market, int rows, LeafBound leaf) {
    int end = afterLeaf(tape, at);
    for (int pair = at + 2; pair < end; pair += 2) {
      int index = (int) tape[pair];
      if (index < market.size) {
        leaf.setPoint(market, index, leaf.point(index) + tape[pair + 1]);
      } else if (index - market.size < rows) {
        leaf.setMultiplier(index - market.size, tape[pair + 1]);
      }
    }
  }

  void writeBranch(int asset, float lots, boolean upperFirst) {
    reserve(BRANCH_LENGTH);
    numbers[length++] = -1 - asset;
    numbers[length++] = lots;
    numbers[length++] = upperFirst ? 1 : 0;
  }

  void writeLeaf(MarketConstants market, int rows, LeafBound leaf, int anchor) {
    reserve(2 + 2 * (market.size + rows));
    int start = length++;
    numbers[length++] = anchor;
    for (int index = 0; index < market.size + rows; index++) {
      double value =
          index < market.size ? leaf.point(index) : leaf.multipliers[index - market.size];
      if (value != 0) {
        numbers[length++] = index;
        numbers[length++] = (float) value;
      }
    }
    int pairs = (length - start - 2) / 2;
    numbers[start] = pairs;
  }

  void copy(float[] tape, int from, int to) {
    reserve(to - from);
    System.arraycopy(tape, from, numbers, length, to - from);
    length += to - from;
  }

  private void reserve(int more) {
    if (length + more > numbers.length) {
      numbers = Arrays.copyOf(numbers, 2 * (length + more));
    }
  }

  int length() {
    return length;
  }

  void truncate(int newLength) {
    length = newLength;
  }

  /** The numbers written so far, and more after them. The next write may replace the array. */
  float[] numbers() {
    return numbers;
  }

  float[] toArray() {
    return Arrays.copyOf(numbers, length);
  }
}
