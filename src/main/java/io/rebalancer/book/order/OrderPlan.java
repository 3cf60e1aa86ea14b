package io.rebalancer.book.order;

import io.rebalancer.book.decision.RebalanceDecision;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Problem;
import org.jspecify.annotations.Nullable;

/**
 * What is to become of a decision's trades. It is made before the decision is published, since it
 * can change that.
 *
 * @param decision with a warning if its orders must wait
 * @param rounded the allocation as its consumers will read it; null unless it is sent or proposed
 * @param problem the one that the decision answers; null unless it is sent or proposed
 */
public record OrderPlan(
    PlanStep step,
    RebalanceDecision decision,
    @Nullable Allocation rounded,
    @Nullable Problem problem) {
  private static final String WITHHELD = "No orders go out for these trades, since ";

  /** The next step. */
  public enum PlanStep {
    /** Nothing is to be ordered. */
    NONE,

    /** A longer search must finish first. */
    SEARCH,

    /**
     * As {@link #SEARCH}, but unpublished, so that the newest allocation stays one that can be
     * approved.
     */
    SEARCH_QUIETLY,

    /** The market must change first. */
    WAIT,
    PROPOSE,
    SEND
  }

  static OrderPlan of(PlanStep step, RebalanceDecision decision) {
    return new OrderPlan(step, decision, null, null);
  }

  /**
   * Orders and approvals name an allocation, so they need a new one even if it is like the last.
   */
  public boolean mustPublish() {
    return problem != null;
  }

  /** Returns true if an allocation with this warning was neither sent nor proposed. */
  public static boolean withholdsOrders(String warning) {
    return warning.startsWith(WITHHELD);
  }

  static OrderPlan waiting(
      PlanStep step, RebalanceDecision decision, OrderGuards.Obstacle obstacle) {
    return of(step, decision.withWarning("orders: " + obstacle.kind(), warning(obstacle)));
  }

  static String warning(OrderGuards.Obstacle obstacle) {
    return WITHHELD + obstacle.text() + ".";
  }
}
