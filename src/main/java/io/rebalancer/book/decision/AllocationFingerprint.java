package io.rebalancer.book.decision;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Position;
import io.rebalancer.model.Side;
import io.rebalancer.model.SoldLot;
import io.rebalancer.model.Status;
import io.rebalancer.model.Trade;
import java.util.List;

/**
 * A 64-bit hash of what {@code ON_CHANGE} compares: the status, the shares of the positions and
 * trades, the tax lots that are sold, and the warned or ignored assets. An {@code INFEASIBLE} also
 * changes with the terms, and a {@code WAITING} with its reason. The hash is stored, so the formula
 * must never change: a new field may add to it only where it is present.
 */
final class AllocationFingerprint {
  private long hash = 1;

  private AllocationFingerprint() {}

  static long of(List<String> symbols) {
    AllocationFingerprint fingerprint = new AllocationFingerprint();
    symbols.forEach(fingerprint::add);
    return fingerprint.hash;
  }

  static long of(Allocation allocation, List<String> warnedSymbols, DecisionInput input) {
    AllocationFingerprint fingerprint = new AllocationFingerprint();
    fingerprint.add(allocation.marketId());
    fingerprint.add(allocation.status().name());
    fingerprint.add(allocation.positions().size());
    for (Position position : allocation.positions()) {
      fingerprint.add(position.symbol());
      fingerprint.add(Double.doubleToLongBits(position.shares()));
    }
    fingerprint.add(allocation.trades().size());
    for (Trade trade : allocation.trades()) {
      fingerprint.add(trade.symbol());
      fingerprint.add(
          Double.doubleToLongBits(trade.side() == Side.SELL ? -trade.shares() : trade.shares()));
      trade.taxLots().forEach(fingerprint::add);
    }
    warnedSymbols.forEach(fingerprint::add);
    if (allocation.status() == Status.INFEASIBLE) {
      // Not the remedies themselves: they move with every price.
      fingerprint.add(input.versions().termsRevision());
    } else if (allocation.status() == Status.WAITING && warnedSymbols.isEmpty()) {
      fingerprint.add(requireNonNull(allocation.diagnosis()).message());
    }
    input.accountWarnings().forEach(fingerprint::add);
    return fingerprint.hash;
  }

  /** Not the gain: it moves with every price. */
  private void add(SoldLot lot) {
    add(requireNonNullElse(lot.id(), ""));
    add(lot.acquired() == null ? Long.MIN_VALUE : lot.acquired().toEpochDay());
    add(Double.doubleToLongBits(lot.shares()));
    add(lot.term().name());
    add(lot.disallowedLoss() > 0 ? 1 : 0);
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
