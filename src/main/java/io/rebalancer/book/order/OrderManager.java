package io.rebalancer.book.order;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.decision.DecisionInput;
import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.decision.OrderHold;
import io.rebalancer.book.decision.RebalanceDecision;
import io.rebalancer.book.event.Approval;
import io.rebalancer.book.event.RejectionSink;
import io.rebalancer.book.investor.Investor;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.book.market.MarketRegistry;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.book.order.OrderGuards.Obstacle;
import io.rebalancer.book.order.OrderPlan.PlanStep;
import io.rebalancer.book.order.Proposal.ProposalBasis;
import io.rebalancer.book.state.StateSink;
import io.rebalancer.book.state.StateSource;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import java.time.InstantSource;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A book's orders, as its scheduler sees them: whether an account must hold, and what becomes of a
 * decision's trades.
 */
public final class OrderManager {
  private static final Obstacle NO_TOPIC =
      new Obstacle("off", "the service cannot use its orders topic");
  private static final Obstacle ACTIVITY_DELAYED =
      new Obstacle(
          "activity", "some activity waits for the schema registry, and may be this account's");
  private static final Obstacle SEARCHING =
      new Obstacle("search", "a longer search may still find better ones");
  private static final Obstacle UNWRITABLE =
      new Obstacle(
          "size", "the allocation is too large to store with its prices, or cannot be written");

  private final OrderIndex index;
  private final Proposals proposals;
  private final OrderSender sender;
  private final Approvals approvals;
  private final OrderTracker tracker;
  private final DecisionCauses causes;
  private final OrderSink output;
  private final InstantSource clock;
  private boolean activityDelayed;

  /**
   * Creates a manager with no orders.
   *
   * @param source null to keep all orders in the heap
   */
  public OrderManager(
      MarketRegistry markets,
      InstantSource clock,
      OrderSink output,
      RejectionSink rejections,
      StateSink sink,
      @Nullable StateSource source) {
    this.output = output;
    this.clock = clock;
    StoredEntries store = new StoredEntries(sink, source);
    index = new OrderIndex(store);
    proposals = new Proposals(store);
    sender = new OrderSender(index, proposals, output);
    approvals = new Approvals(index, proposals, sender, output);
    tracker = new OrderTracker(index, markets, output, rejections);
    causes = new DecisionCauses(clock.millis());
  }

  public void restore(InvestorOrders orders) {
    index.restore(orders);
  }

  public void restore(Proposal proposal) {
    proposals.restore(proposal);
  }

  /** Returns true if that is a change. */
  public boolean setActivityDelayed(boolean delayed) {
    boolean changed = delayed != activityDelayed;
    activityDelayed = delayed;
    return changed;
  }

  /** Why no account of any market can have orders now, or null. */
  private @Nullable Obstacle serviceObstacle() {
    if (!output.takesOrders()) {
      return NO_TOPIC;
    }
    return activityDelayed ? ACTIVITY_DELAYED : null;
  }

  /** Returns true if this warning withholds orders for a cause that no price or search ends. */
  public static boolean isServiceFault(String warning) {
    return Stream.of(NO_TOPIC, ACTIVITY_DELAYED, UNWRITABLE)
        .anyMatch(each -> warning.equals(OrderPlan.warning(each)));
  }

  public OrderTracker tracker() {
    return tracker;
  }

  public DecisionCauses causes() {
    return causes;
  }

  public OpenOrderFigures figures() {
    return index.figures();
  }

  public OrderStanding standing(String investorId) {
    return index.standing(investorId);
  }

  public boolean hasOpen(String investorId) {
    return index.hasOpen(investorId);
  }

  /** Returns null if the investor's orders do not keep it from trading. */
  public @Nullable OrderHold hold(Subscription terms, long now) {
    return index.hold(terms.investorId(), terms.policy().orders(), now);
  }

  /**
   * Plans for a decision that is about to be published.
   *
   * @param prices those of the decision, which after a background solve may not be the input's
   * @param improvable whether a longer search will follow
   */
  public OrderPlan plan(
      DecisionInput input,
      RebalanceDecision decision,
      @Nullable PriceSnapshot prices,
      LiveMarket market,
      boolean improvable) {
    String id = input.terms().investorId();
    Policy.Orders mode = input.terms().policy().orders();
    Allocation allocation = decision.allocation();
    proposals.withdrawIfOutdated(id, () -> basis(input));
    if (mode == Policy.Orders.OFF) {
      return OrderPlan.of(PlanStep.NONE, decision);
    }
    boolean newestIsProposed =
        proposals.newestSequence(id) == input.last().sequence()
            && input.last().sequence() > 0
            && input.last().investorRevision() == input.versions().revision();
    if (improvable && allocation.status() != Status.INFEASIBLE) {
      if (newestIsProposed) {
        return OrderPlan.of(PlanStep.SEARCH_QUIETLY, decision);
      }
      return allocation.trades().isEmpty()
          ? OrderPlan.of(PlanStep.SEARCH, decision)
          : OrderPlan.waiting(PlanStep.SEARCH, decision, SEARCHING);
    }
    if (allocation.trades().isEmpty() || !allocation.status().isSolved()) {
      if (decision.heldUntil() == DecisionState.NOT_HELD) {
        causes.forget(id);
      }
      return OrderPlan.of(PlanStep.NONE, decision);
    }
    Problem problem = requireNonNull(prices).problem(requireNonNull(input.subscription()));
    Obstacle obstacle = serviceObstacle();
    if (obstacle == null && mode == Policy.Orders.AUTO) {
      obstacle = OrderGuards.check(allocation, problem, market, clock.millis());
    }
    if (obstacle != null) {
      return OrderPlan.waiting(PlanStep.WAIT, decision, obstacle);
    }
    if (mode == Policy.Orders.APPROVE
        && newestIsProposed
        && decision.repeatsLast(input)
        && input.terms().policy().publish() == Policy.Publish.ON_CHANGE
        && !newestHasExpired(id, problem, prices)) {
      causes.forget(id);
      return OrderPlan.of(PlanStep.NONE, decision);
    }
    try {
      return new OrderPlan(
          mode == Policy.Orders.AUTO ? PlanStep.SEND : PlanStep.PROPOSE,
          decision,
          output.asPublished(allocation, problem.market()),
          problem);
    } catch (IllegalArgumentException unwritable) {
      return OrderPlan.waiting(PlanStep.WAIT, decision, UNWRITABLE);
    }
  }

  /** The same trades are then proposed again, or nobody could approve them. */
  private boolean newestHasExpired(String investorId, Problem current, PriceSnapshot prices) {
    Proposal newest =
        requireNonNull(proposals.find(investorId, proposals.newestSequence(investorId)));
    return OrderGuards.ageFault(newest.publishedAt(), current.market().guards(), clock.millis())
            != null
        || !OrderGuards.movedSymbols(newest.allocation(), newest.problem(current), prices)
            .isEmpty();
  }

  /**
   * Sends or proposes the trades of a plan, once its decision is published.
   *
   * @return true if the investor must be decided on again at once
   */
  public boolean carryOut(
      OrderPlan plan, Allocation published, DecisionInput input, LiveMarket market) {
    Problem solved = plan.problem();
    if (solved == null) {
      return false;
    }
    long now = clock.millis();
    Allocation allocation =
        requireNonNull(plan.rounded()).stamped(published.stamp(), published.warnings());
    DecisionCause cause = causes.of(allocation.investorId(), market);
    causes.forget(allocation.investorId());
    if (plan.step() == PlanStep.PROPOSE) {
      proposals.add(
          Proposal.of(allocation, solved, basis(input), cause, now), solved.market().guards());
      return false;
    }
    List<Order> orders = sender.orders(allocation, solved, input.problem(), now);
    // Only prices that moved during a long search can leave none, so the next decision differs.
    if (!orders.isEmpty()) {
      sender.send(new OrderBatch(allocation, solved, cause, null, now, orders), null);
    }
    return true;
  }

  /**
   * Answers an approval.
   *
   * @param input null if the investor has no subscription
   * @return true if a new allocation must follow
   */
  public boolean approve(
      Approval approval, @Nullable Investor investor, @Nullable DecisionInput input) {
    if (input != null) {
      proposals.withdrawIfOutdated(approval.investorId(), () -> basis(input));
    }
    return approvals.answer(approval, investor, input, serviceObstacle(), clock.millis());
  }

  /** The subscription has ended. Its open orders stay. */
  public void unsubscribed(String investorId) {
    proposals.withdrawAll(investorId, "the subscription has ended since");
    causes.forget(investorId);
  }

  private ProposalBasis basis(DecisionInput input) {
    PriceSnapshot prices = input.prices();
    return new ProposalBasis(
        input.versions().accountVersion(),
        input.versions().termsRevision(),
        prices == null ? "" : output.versionOf(prices.market()),
        input.newestSplitAt());
  }
}
