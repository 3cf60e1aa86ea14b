package io.rebalancer.book.decision;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.investor.InvestorVersions;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Position;
import io.rebalancer.model.Side;
import io.rebalancer.model.Status;
import io.rebalancer.model.Trade;
import java.util.List;

/**
 * A 64-bit digest of what {@code ON_CHANGE} compares: the status, the shares of the positions and
 * trades, and the warned assets. An answer without positions counts as new when its cause may be.
 * It is stored, so the formula must stay as it is.
 */
public final class AllocationFingerprint {
  private long hash = 1;

  private AllocationFingerprint() {}

  public static long of(List<String> symbols) {
    AllocationFingerprint print = new AllocationFingerprint();
    symbols.forEach(print::add);
    return print.hash;
  }

  public static long of(Allocation allocation, List<String> warned, InvestorVersions progress) {
    AllocationFingerprint print = new AllocationFingerprint();
    print.add(allocation.marketId());
    print.add(allocation.status().name());
    print.add(allocation.positions().size());
    for (Position position : allocation.positions()) {
      print.add(position.symbol());
      print.add(Double.doubleToLongBits(position.shares()));
    }
    print.add(allocation.trades().size());
    for (Trade trade : allocation.trades()) {
      print.add(trade.symbol());
      print.add(
          Double.doubleToLongBits(trade.side() == Side.SELL ? -trade.shares() : trade.shares()));
    }
    warned.forEach(print::add);
    if (allocation.status() == Status.INFEASIBLE) {
      // Not the remedies themselves: they move with every price.
      print.add(progress.termsRevision());
    } else if (allocation.status() == Status.WAITING && warned.isEmpty()) {
      print.add(requireNonNull(allocation.diagnosis()).message());
    }
    return print.hash;
  }

  private void add(String text) {
    add(text.length());
    for (int i = 0; i < text.length(); i++) {
      add(text.charAt(i));
    }
  }

  /** Each step is one-to-one, and folds the high bits down: those are where doubles differ. */
  private void add(long value) {
    hash = (hash ^ value) * 0x9E3779B97F4A7C15L;
    hash = (hash ^ (hash >>> 32)) * 0xD6E8FEB86659FD93L;
    hash ^= hash >>> 32;
  }
}
