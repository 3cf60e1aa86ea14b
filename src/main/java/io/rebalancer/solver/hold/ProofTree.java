package io.rebalancer.solver.hold;

/**
 * The branches and dual points of a proof. It is immutable.
 *
 * @param tape see {@link ProofTape}
 * @param anchors the weights at which leaves were made, oldest first; see {@link Drift}
 * @param firstAnchor the number by which leaves refer to the oldest anchor
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ProofTree(float[] tape, float[][] anchors, int firstAnchor, int leaves) {
  /** Each anchor costs memory, and time at every check. */
  static final int MAX_ANCHORS = 3;

  /** The tape holds the numbers of anchors as floats, which are exact only so far. */
  static final int MAX_ANCHOR_NUMBER = 1 << 23;

  /** One leaf, with a dual point of 0. */
  static final ProofTree EMPTY = new ProofTree(new float[] {0, -1}, new float[0][], 0, 1);
}
