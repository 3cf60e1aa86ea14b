package io.rebalancer.book.ledger;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.Correction;
import io.rebalancer.book.event.Fill;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Follows the lots that a sale names through corrections. A lot's id is made of the ids of
 * activities, so correcting one of those renames it, and the sale must still stand.
 */
final class CorrectedLots {
  private final Amendments amendments;

  CorrectedLots(Amendments amendments) {
    this.amendments = amendments;
  }

  /**
   * The entry with the ids that its lots have in this ledger. A replay stores it so, since the
   * corrections may expire before the sale does.
   */
  JournalEntry asHeldIn(RunningLedger ledger, JournalEntry entry) {
    if (amendments.isEmpty()
        || !(entry.activity() instanceof Fill sale)
        || sale.taxLots().isEmpty()) {
      return entry;
    }
    LotInventory lots = ledger.inventory(sale.symbol(), entry.timestamp());
    if (sale.taxLots().stream().allMatch(lot -> lots.find(lot.id()) != null)) {
      return entry;
    }
    Set<String> held = new HashSet<>();
    Map<String, String> byFirstId = new HashMap<>();
    for (LedgerLot lot : ledger.lotsOf(sale.symbol(), entry.timestamp())) {
      for (String name : LotIds.withParents(lot.id())) {
        held.add(name);
        byFirstId.putIfAbsent(firstId(name), name);
      }
    }
    return entry.with(
        renamed(
            entry.sent(), id -> held.contains(id) ? id : byFirstId.getOrDefault(firstId(id), id)),
        entry.placement());
  }

  /** The activity with the ids that its lots had before any correction. */
  Activity withFirstIds(Activity activity) {
    return renamed(activity, this::firstId);
  }

  private String firstId(String lotId) {
    return LotIds.mapActivityIds(amendments.original(lotId), amendments::original);
  }

  private static Activity renamed(Activity activity, UnaryOperator<String> rename) {
    if (activity instanceof Correction correction) {
      return new Correction(
          renamed(correction.activity(), rename), correction.replaces(), correction.dated());
    }
    if (!(activity instanceof Fill sale)) {
      return activity;
    }
    Map<String, BigDecimal> shares = new LinkedHashMap<>();
    sale.taxLots()
        .forEach(lot -> shares.merge(rename.apply(lot.id()), lot.shares(), BigDecimal::add));
    return sale.withTaxLots(
        shares.entrySet().stream()
            .map(lot -> new Fill.NamedLot(lot.getKey(), lot.getValue()))
            .toList());
  }
}
