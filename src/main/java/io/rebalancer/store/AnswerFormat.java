package io.rebalancer.store;

import io.rebalancer.book.Answer;
import io.rebalancer.book.Goal;
import io.rebalancer.book.Shares;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one value that is written for each published allocation, so it is kept short. */
final class AnswerFormat {
  private AnswerFormat() {}

  static Encoder write(Encoder out, Answer answer) {
    Shares optimum = answer.optimum();
    return out.text(answer.investorId())
        .whole(answer.sequence())
        .whole(answer.fingerprint())
        .whole(answer.investorRevision())
        .whole(answer.marketRevision())
        .whole(answer.heldUntil())
        .flag(answer.unfinished())
        .optional(optimum, AnswerFormat::writeShares)
        .optional(answer.goal(), (to, goal) -> writeGoal(to, goal, optimum));
  }

  static Answer read(Decoder in) {
    String investorId = in.text();
    long sequence = in.whole();
    long fingerprint = in.whole();
    long investorRevision = in.whole();
    long marketRevision = in.whole();
    long heldUntil = in.whole();
    boolean unfinished = in.flag();
    Shares optimum = in.optional(AnswerFormat::readShares);
    Goal goal = in.optional(from -> readGoal(from, optimum));
    return new Answer(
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
  private static void writeGoal(Encoder out, Goal goal, @Nullable Shares optimum) {
    out.whole(goal.movedRevision())
        .whole(goal.frozen())
        .whole(goal.termsRevision())
        .whole(goal.accountVersion());
    for (Shares shares : List.of(goal.first(), goal.last())) {
      out.optional(shares.equals(optimum) ? null : shares, AnswerFormat::writeShares);
    }
  }

  private static Goal readGoal(Decoder in, @Nullable Shares optimum) {
    Supplier<Shares> shares = () -> in.flag() || optimum == null ? readShares(in) : optimum;
    return new Goal(in.whole(), in.whole(), in.whole(), in.whole(), shares.get(), shares.get());
  }

  private static void writeShares(Encoder out, Shares shares) {
    out.whole(shares.size());
    for (int i = 0; i < shares.size(); i++) {
      out.text(shares.symbol(i)).number(shares.count(i));
    }
  }

  private static Shares readShares(Decoder in) {
    String[] symbols = new String[in.count()];
    double[] counts = new double[symbols.length];
    for (int i = 0; i < symbols.length; i++) {
      symbols[i] = in.name();
      counts[i] = in.number();
    }
    return new Shares(symbols, counts);
  }
}
