package io.rebalancer.store;

import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.decision.RebalanceTarget;
import io.rebalancer.book.decision.ShareCounts;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one value that is written for each published allocation, so it is kept short. */
final class DecisionFormat {
  private DecisionFormat() {}

  static Encoder write(Encoder out, DecisionState answer) {
    ShareCounts optimum = answer.optimum();
    return out.text(answer.investorId())
        .whole(answer.sequence())
        .whole(answer.fingerprint())
        .whole(answer.investorRevision())
        .whole(answer.marketRevision())
        .whole(answer.heldUntil())
        .flag(answer.unfinished())
        .optional(optimum, DecisionFormat::writeShares)
        .optional(answer.goal(), (to, goal) -> writeGoal(to, goal, optimum));
  }

  static DecisionState read(Decoder in) {
    String investorId = in.text();
    long sequence = in.whole();
    long fingerprint = in.whole();
    long investorRevision = in.whole();
    long marketRevision = in.whole();
    long heldUntil = in.whole();
    boolean unfinished = in.flag();
    ShareCounts optimum = in.optional(DecisionFormat::readShares);
    RebalanceTarget goal = in.optional(from -> readGoal(from, optimum));
    return new DecisionState(
        investorId,
        sequence,
        fingerprint,
        investorRevision,
        marketRevision,
        heldUntil,
        unfinished,
        optimum,
        goal);
  }

  /** Shares that are the optimum's, as they usually are, are left out. */
  private static void writeGoal(Encoder out, RebalanceTarget goal, @Nullable ShareCounts optimum) {
    out.whole(goal.movedRevision())
        .whole(goal.frozen())
        .whole(goal.termsRevision())
        .whole(goal.accountVersion());
    for (ShareCounts shares : List.of(goal.first(), goal.last())) {
      out.optional(shares.equals(optimum) ? null : shares, DecisionFormat::writeShares);
    }
  }

  private static RebalanceTarget readGoal(Decoder in, @Nullable ShareCounts optimum) {
    Supplier<ShareCounts> shares = () -> in.flag() || optimum == null ? readShares(in) : optimum;
    return new RebalanceTarget(
        in.whole(), in.whole(), in.whole(), in.whole(), shares.get(), shares.get());
  }

  private static void writeShares(Encoder out, ShareCounts shares) {
    out.whole(shares.size());
    for (int i = 0; i < shares.size(); i++) {
      out.text(shares.symbol(i)).number(shares.count(i));
    }
  }

  private static ShareCounts readShares(Decoder in) {
    String[] symbols = new String[in.count()];
    double[] counts = new double[symbols.length];
    for (int i = 0; i < symbols.length; i++) {
      symbols[i] = in.name();
      counts[i] = in.number();
    }
    return new ShareCounts(symbols, counts);
  }
}
