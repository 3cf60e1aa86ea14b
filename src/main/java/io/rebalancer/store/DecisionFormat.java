package io.rebalancer.store;

import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.decision.RebalanceTarget;
import io.rebalancer.book.decision.ShareCounts;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of a {@link DecisionState}. One is written for each published allocation, so it
 * is kept short. Version 2 adds the target's date.
 */
final class DecisionFormat {
  private DecisionFormat() {}

  static void write(Encoder out, DecisionState state) {
    ShareCounts optimum = state.optimum();
    out.text(state.investorId())
        .varLong(state.sequence())
        .varLong(state.fingerprint())
        .varLong(state.investorRevision())
        .varLong(state.marketRevision())
        .varLong(state.heldUntil())
        .flag(state.improvable())
        .optional(optimum, DecisionFormat::writeShares)
        .optional(state.target(), (to, target) -> writeTarget(to, target, optimum));
  }

  static DecisionState read(Decoder in) {
    String investorId = in.name();
    long sequence = in.varLong();
    long fingerprint = in.varLong();
    long investorRevision = in.varLong();
    long marketRevision = in.varLong();
    long heldUntil = in.varLong();
    boolean improvable = in.flag();
    ShareCounts optimum = in.optional(DecisionFormat::readShares);
    RebalanceTarget target = in.optional(from -> readTarget(from, optimum));
    return new DecisionState(
        investorId,
        sequence,
        fingerprint,
        investorRevision,
        marketRevision,
        heldUntil,
        improvable,
        optimum,
        target);
  }

  /** Share counts that equal the optimum, as they usually do, are left out. */
  private static void writeTarget(
      Encoder out, RebalanceTarget target, @Nullable ShareCounts optimum) {
    out.varLong(target.priceRevision())
        .varLong(target.frozenSymbolsHash())
        .varLong(target.termsRevision())
        .varLong(target.accountVersion());
    for (ShareCounts shares : List.of(target.first(), target.last())) {
      out.optional(shares.equals(optimum) ? null : shares, DecisionFormat::writeShares);
    }
    out.optional(target.taxDate(), (to, date) -> to.varLong(date.toEpochDay()));
  }

  private static RebalanceTarget readTarget(Decoder in, @Nullable ShareCounts optimum) {
    Supplier<ShareCounts> shares = () -> in.flag() || optimum == null ? readShares(in) : optimum;
    return new RebalanceTarget(
        in.varLong(),
        in.varLong(),
        in.varLong(),
        in.varLong(),
        shares.get(),
        shares.get(),
        in.version() < 2 ? null : in.optional(from -> LocalDate.ofEpochDay(from.varLong())));
  }

  private static void writeShares(Encoder out, ShareCounts shares) {
    out.varLong(shares.size());
    for (int i = 0; i < shares.size(); i++) {
      out.text(shares.symbol(i)).compactDouble(shares.count(i));
    }
  }

  private static ShareCounts readShares(Decoder in) {
    String[] symbols = new String[in.count()];
    double[] counts = new double[symbols.length];
    for (int i = 0; i < symbols.length; i++) {
      symbols[i] = in.name();
      counts[i] = in.compactDouble();
    }
    return new ShareCounts(symbols, counts);
  }
}
