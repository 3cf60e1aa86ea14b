package io.rebalancer.book.order;

import io.rebalancer.book.decision.DecisionInput;
import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.event.Approval;
import io.rebalancer.book.investor.Investor;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.book.order.OrderGuards.Obstacle;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Trade;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Answers traders' approvals: it sends the allocation's orders, or says why not. */
final class Approvals {
  private final OrderIndex index;
  private final Proposals proposals;
  private final OrderSender sender;
  private final OrderSink output;

  Approvals(OrderIndex index, Proposals proposals, OrderSender sender, OrderSink output) {
    this.index = index;
    this.proposals = proposals;
    this.sender = sender;
    this.output = output;
  }

  /**
   * Outdated proposals must have been withdrawn.
   *
   * @param input null if the investor has no subscription
   * @param serviceObstacle why no account can have orders now, or null
   * @return true if a new allocation must follow
   */
  boolean answer(
      Approval approval,
      @Nullable Investor investor,
      @Nullable DecisionInput input,
      @Nullable Obstacle serviceObstacle,
      long now) {
    InvestorOrders orders = index.get(approval.investorId());
    ApprovalResult last = orders.lastApproval();
    if (last != null && last.sequence() == approval.sequence()) {
      output.approvalAnswered(
          last.requestId().equals(approval.requestId())
              ? last
              : refusal(approval, "it has been approved already, and its orders have gone out"));
      return false;
    }
    if (investor == null || input == null) {
      return refuse(approval, "the investor has no subscription", false);
    }
    Policy.Orders mode = input.terms().policy().orders();
    if (mode != Policy.Orders.APPROVE) {
      return refuse(approval, "the investor's policy.orders is " + mode + ", not APPROVE", false);
    }
    if (orders.batch() != null) {
      return refuse(
          approval,
          "the orders of allocation " + orders.batch().sequence() + " are still open",
          false);
    }
    if (approval.sequence() < 1 || approval.sequence() > input.last().sequence()) {
      return refuse(
          approval, "there is no such allocation: the newest is " + input.last().sequence(), false);
    }
    String fault =
        investor.isReplaying()
            ? "the account has changed since"
            : send(approval, input, investor.market(), serviceObstacle, now);
    return fault == null || refuse(approval, fault, true);
  }

  /** Returns why not, or null once the orders have gone out. */
  private @Nullable String send(
      Approval approval,
      DecisionInput input,
      LiveMarket market,
      @Nullable Obstacle serviceObstacle,
      long now) {
    if (serviceObstacle != null) {
      return serviceObstacle.text();
    }
    Proposal proposal = proposals.find(approval.investorId(), approval.sequence());
    if (proposal == null) {
      return whyMissing(approval, input);
    }
    Problem current;
    try {
      current = input.problem();
    } catch (InvalidInputException mismatch) {
      return "the account no longer fits the market: " + mismatch.getMessage();
    }
    String tooOld = OrderGuards.ageFault(proposal.publishedAt(), current.market().guards(), now);
    if (tooOld != null) {
      return tooOld;
    }
    Allocation allocation = proposal.allocation();
    Problem solved = proposal.problem(current);
    Obstacle obstacle = OrderGuards.check(allocation, solved, market, now);
    if (obstacle != null) {
      return obstacle.text();
    }
    List<Order> orders = sender.orders(allocation, solved, current, now);
    if (orders.isEmpty()) {
      return "at the current prices the cash pays for none of its purchases";
    }
    ApprovalResult result =
        new ApprovalResult(
            approval.requestId(),
            approval.investorId(),
            approval.sequence(),
            orders.stream().map(Order::orderId).toList(),
            cutSymbols(allocation, orders),
            null);
    sender.send(
        new OrderBatch(allocation, solved, proposal.cause(), approval.user(), now, orders), result);
    output.approvalAnswered(result);
    return null;
  }

  /** Only the newest allocation is remembered well enough to tell why it was never proposed. */
  private String whyMissing(Approval approval, DecisionInput input) {
    String withdrawn = proposals.whyWithdrawn(approval.investorId(), approval.sequence());
    DecisionState last = input.last();
    if (withdrawn != null) {
      return withdrawn;
    }
    if (approval.sequence() < last.sequence()) {
      return "it had no final trades to approve, and the newest is " + last.sequence();
    }
    if (last.investorRevision() != input.versions().revision()) {
      return "the account or the terms have changed since";
    }
    return last.improvable() ? "its search had not finished" : "it has no trades to approve";
  }

  private static List<String> cutSymbols(Allocation allocation, List<Order> orders) {
    Map<String, Double> ordered = new HashMap<>();
    orders.forEach(order -> ordered.put(order.symbol(), order.shares().doubleValue()));
    return allocation.trades().stream()
        .filter(trade -> ordered.getOrDefault(trade.symbol(), 0.0) < trade.shares())
        .map(Trade::symbol)
        .toList();
  }

  private boolean refuse(Approval approval, String reason, boolean solvesAgain) {
    output.approvalAnswered(
        refusal(approval, reason + (solvesAgain ? ". A fresh allocation follows" : "")));
    return solvesAgain;
  }

  private static ApprovalResult refusal(Approval approval, String reason) {
    return new ApprovalResult(
        approval.requestId(),
        approval.investorId(),
        approval.sequence(),
        List.of(),
        List.of(),
        "Allocation %d cannot be approved: %s.".formatted(approval.sequence(), reason));
  }
}
