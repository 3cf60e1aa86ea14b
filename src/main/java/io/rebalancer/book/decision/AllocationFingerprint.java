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
 * A 64-bit hash of what {@code ON_CHANGE} compares: the status, the shares of the positions and
 * trades, and the warned assets. An {@code INFEASIBLE} also changes with the terms, and a {@code
 * WAITING} with its reason. The hash is stored, so the formula must never change.
 */
final class AllocationFingerprint {
  private long hash = 1;

  private AllocationFingerprint() {}

  static long of(List<String> symbols) {
    AllocationFingerprint fingerprint = new AllocationFingerprint();
    symbols.forEach(fingerprint::add);
    return fingerprint.hash;
  }

  static long of(Allocation allocation, List<String> warnedSymbols, InvestorVersions versions) {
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
    }
    warnedSymbols.forEach(fingerprint::add);
    if (allocation.status() == Status.INFEASIBLE) {
      // Not the remedies themselves: they move with every price.
      fingerprint.add(versions.termsRevision());
    } else if (allocation.status() == Status.WAITING && warnedSymbols.isEmpty()) {
      fingerprint.add(requireNonNull(allocation.diagnosis()).message());
    }
    return fingerprint.hash;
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
