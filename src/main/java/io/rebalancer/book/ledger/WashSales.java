package io.rebalancer.book.ledger;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.book.event.StockSplit;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Moves losses into the lots that replace the shares sold, and keeps those that a purchase could
 * still wash.
 */
final class WashSales {
  /** By symbol, in the order of sale. */
  private final Map<String, Deque<LedgerLoss>> waiting = new HashMap<>();

  private final Function<String, List<StockSplit>> splits;
  private LocalDate today = LocalDate.MIN;

  WashSales(List<LedgerLoss> losses, Function<String, List<StockSplit>> splits) {
    this.splits = splits;
    losses.forEach(loss -> of(loss.symbol()).add(loss));
  }

  private Deque<LedgerLoss> of(String symbol) {
    return waiting.computeIfAbsent(symbol, any -> new ArrayDeque<>());
  }

  /** Notes the date of a booking, which ends the windows before it. */
  void advanceTo(LocalDate date) {
    today = date.isAfter(today) ? date : today;
  }

  List<LedgerLoss> losses() {
    return waiting.values().stream().flatMap(Deque::stream).filter(this::isOpen).toList();
  }

  private boolean isOpen(LedgerLoss loss) {
    return !loss.lastDay().isBefore(today);
  }

  boolean hasLoss(String symbol, LocalDate date) {
    return of(symbol).stream().anyMatch(loss -> isOpen(loss) && !loss.lastDay().isBefore(date));
  }

  /**
   * Washes a new loss with the lots that are still held, and keeps the rest for later purchases.
   *
   * @return the amount that is disallowed
   */
  BigDecimal afterSale(LedgerLoss loss, LotInventory lots, int washSaleDays) {
    LocalDate from = loss.sold().toLocalDate().minusDays(washSaleDays);
    LedgerLoss rest = loss;
    while (rest != null) {
      LedgerLot replacement = lots.replacement(from, loss.lastDay(), loss.lotId());
      if (replacement == null) {
        of(loss.symbol()).add(rest);
        return loss.amount().subtract(rest.amount());
      }
      rest = wash(rest, replacement, lots);
    }
    return loss.amount();
  }

  /** Washes the earlier losses with a new lot, the oldest first. */
  List<Restatement> afterPurchase(
      String lotId, LotInventory lots, LocalDate date, int washSaleDays) {
    List<Restatement> restatements = new ArrayList<>();
    Deque<LedgerLoss> losses = of(lots.symbol());
    LedgerLot lot = lots.find(lotId);
    // A purchase that is booked very late may be dated before the window of the oldest loss.
    while (lot != null
        && lot.heldSince() == null
        && !losses.isEmpty()
        && !date.plusDays(washSaleDays).isBefore(losses.getFirst().sold().toLocalDate())) {
      LedgerLoss loss =
          losses.removeFirst().adjustedTo(lots.datedAt(), splits.apply(lots.symbol()));
      if (isOpen(loss) && !loss.lastDay().isBefore(date)) {
        LedgerLoss rest = wash(loss, lot, lots);
        if (rest != null) {
          losses.addFirst(rest);
        }
        BigDecimal disallowed =
            rest == null ? loss.amount() : loss.amount().subtract(rest.amount());
        restatements.add(new Restatement(loss.activityId(), loss.lotId(), loss.sold(), disallowed));
        lot = lots.find(lotId);
      }
    }
    return restatements;
  }

  /** Matches share for share, and returns what is left of the loss, if anything. */
  private static @Nullable LedgerLoss wash(
      LedgerLoss loss, LedgerLot replacement, LotInventory lots) {
    LedgerLoss washed = loss.part(ShareRounding.upTo(replacement.shares(), loss.shares()));
    BigDecimal shares = ShareRounding.upTo(loss.shares(), replacement.shares());
    String id =
        shares.compareTo(replacement.shares()) == 0
            ? replacement.id()
            : LotIds.derived(
                replacement.id(),
                requireNonNullElse(loss.lotId(), "")
                    + "@"
                    + requireNonNullElse(loss.activityId(), ""));
    LocalDate acquired = requireNonNull(replacement.acquired());
    lots.change(
        replacement.id(),
        shares,
        part ->
            new LedgerLot(
                id,
                shares,
                part.cost() == null ? null : part.cost().add(washed.amount()),
                acquired,
                acquired.minusDays(loss.daysHeld())));
    return washed.shares().compareTo(loss.shares()) == 0 ? null : loss.minus(washed);
  }

  /** Moves a symbol's losses to the symbol that it has become. */
  void exchange(String symbol, String into, StockSplit ratio) {
    List<LedgerLoss> merged = new ArrayList<>(of(into));
    for (LedgerLoss loss : of(symbol)) {
      merged.add(loss.adjustedTo(ratio.timestamp(), splits.apply(symbol)).scaled(into, ratio));
    }
    merged.sort(Comparator.comparingLong(LedgerLoss::soldAt));
    waiting.remove(symbol);
    waiting.put(into, new ArrayDeque<>(merged));
  }
}
