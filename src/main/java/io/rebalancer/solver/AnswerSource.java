package io.rebalancer.solver;

/** How an answer was reached, from the least work to the most. */
public enum AnswerSource {
  /** The last proof that holding is best is still valid at the new prices. */
  KEPT_PROOF,
  /** Holding is best, by a proof that had to be mended or made anew. */
  REFRESHED_PROOF,
  /** The solver searched, as it does for every answer with trades. */
  SEARCH
}
