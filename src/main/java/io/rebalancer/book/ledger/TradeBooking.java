package io.rebalancer.book.ledger;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.Messages;
import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.event.Transfer;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Relief;
import io.rebalancer.model.Side;
import io.rebalancer.model.Term;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Books the activity that adds or removes shares: fills and transfers. */
final class TradeBooking {
  private static final int CASH_DECIMALS = 2;

  /** A loss below this fraction of the basis comes from a basis that has been through a double. */
  private static final BigDecimal NO_LOSS = new BigDecimal("1e-14");

  /** A transfer out names a lot's basis to within this. */
  private static final double BASIS_ROUNDING = 0.005;

  /** How many lots are ranked by their tax in one unit of a {@link WorkBudget}. */
  private static final int LOTS_RANKED_PER_UNIT = 10;

  private final RunningCash cash;
  private final RunningPositions positions;
  private final WashSales washSales;
  private final Function<String, List<StockSplit>> splits;

  TradeBooking(
      RunningCash cash,
      RunningPositions positions,
      WashSales washSales,
      Function<String, List<StockSplit>> splits) {
    this.cash = cash;
    this.positions = positions;
    this.washSales = washSales;
    this.splits = splits;
  }

  Realisation fill(Fill fill, JournalEntry entry, @Nullable GainsTax tax) throws Refusal {
    if (tax != null || positions.hasLots(fill.symbol()) || !fill.taxLots().isEmpty()) {
      return fill.side() == Side.BUY ? buyLot(fill, entry, tax) : sellLots(fill, entry, tax);
    }
    tradeAtAverageCost(fill, entry);
    return Realisation.NONE;
  }

  private void tradeAtAverageCost(Fill fill, JournalEntry entry) throws Refusal {
    String symbol = fill.symbol();
    LedgerPosition held = positions.position(symbol, entry.timestamp());
    LedgerPosition traded =
        new LedgerPosition(
            symbol,
            fill.shares(),
            entry.valuationOrGuess().convert(fill.price()),
            entry.timestamp());
    if (held != null) {
      traded = traded.adjustedTo(held.datedAt(), splits.apply(symbol));
    }
    if (fill.side() == Side.BUY) {
      LedgerPosition total = held == null ? traded : held.plus(traded);
      Refusal.unlessWithinRange(total.shares());
      cash.add(settled(fill, entry, fill.value()));
      positions.put(total);
      return;
    }
    BigDecimal before = held == null ? BigDecimal.ZERO : held.shares();
    BigDecimal sold = removable(before, traded.shares(), fill.shares(), entry);
    BigDecimal left = Refusal.unlessWithinRange(before.subtract(sold));
    cash.add(proceeds(fill, entry, sold, traded.shares()));
    if (held == null || left.signum() == 0) {
      positions.remove(symbol);
    } else {
      positions.put(
          new LedgerPosition(
              symbol, left, held.basis(), Math.max(held.datedAt(), traded.datedAt())));
    }
  }

  /**
   * The shares that leave a holding: all of them, if those wanted are the holding rounded.
   *
   * @param stated the shares wanted, before any later split
   */
  private static BigDecimal removable(
      BigDecimal held, BigDecimal wanted, BigDecimal stated, JournalEntry entry) throws Refusal {
    if (held.signum() > 0
        && (ShareRounding.isSame(held, wanted)
            || (entry.mayBeRounded() && ShareRounding.isRounded(held, wanted)))) {
      return held;
    }
    if (wanted.compareTo(held) > 0) {
      boolean sale = entry.activity() instanceof Fill;
      throw new Refusal(
          "shares is %s in a %s of %s, but only %s were held at %s, and shares that are not held cannot %s"
              .formatted(
                  Messages.number(stated),
                  sale ? "sale" : "transfer",
                  entry.activity().symbols().get(0),
                  Messages.number(held),
                  Messages.time(entry.timestamp()),
                  sale ? "be sold" : "move out"));
    }
    return wanted;
  }

  private static BigDecimal proceeds(
      Fill fill, JournalEntry entry, BigDecimal sold, BigDecimal wanted) {
    // If the quantity was rounded, the fractions of a cent in its value were never paid.
    return settled(
        fill,
        entry,
        ShareRounding.isSame(sold, wanted)
            ? fill.value()
            : fill.value()
                .setScale(Math.max(CASH_DECIMALS, fill.price().scale()), RoundingMode.HALF_EVEN));
  }

  /** The change in cash, given the value of the shares. */
  private static BigDecimal settled(Fill fill, JournalEntry entry, BigDecimal value) {
    return fill.settledAmount() != null
        ? fill.settledAmount()
        : entry.valuationOrGuess().convert(fill.netCash(value));
  }

  private BigDecimal sharesIn(LotInventory lots, BigDecimal shares, JournalEntry entry) {
    return positions.sharesAt(lots.datedAt(), lots.symbol(), shares, entry.timestamp());
  }

  private Realisation buyLot(Fill fill, JournalEntry entry, @Nullable GainsTax tax) throws Refusal {
    LotInventory lots = positions.lots(fill.symbol(), entry.timestamp());
    BigDecimal shares = sharesIn(lots, fill.shares(), entry);
    BigDecimal settled = settled(fill, entry, fill.value());
    Refusal.unlessWithinRange(lots.shares().add(shares));
    cash.add(settled);
    BigDecimal cost =
        tax == null
            ? entry.valuationOrGuess().convert(fill.value())
            : settled.negate().max(BigDecimal.ZERO);
    LocalDate date = entry.localTime().toLocalDate();
    String id = lots.add(new LedgerLot(fill.activityId(), shares, cost, date, null));
    positions.put(lots, entry.timestamp(), true);
    return tax == null || tax.washSaleDays() == 0
        ? Realisation.NONE
        : new Realisation(
            List.of(), washSales.afterPurchase(id, lots, date, tax.washSaleDays()), null);
  }

  private Realisation sellLots(Fill fill, JournalEntry entry, @Nullable GainsTax tax)
      throws Refusal {
    boolean keepLots = tax != null || positions.hasLots(fill.symbol());
    LotInventory lots = positions.lots(fill.symbol(), entry.timestamp());
    BigDecimal wanted = sharesIn(lots, fill.shares(), entry);
    BigDecimal sold = removable(lots.shares(), wanted, fill.shares(), entry);
    LotSelection selection = new LotSelection(lots, sold);
    selection.addNamed(
        fill.taxLots().stream()
            .map(lot -> new Fill.NamedLot(lot.id(), sharesIn(lots, lot.shares(), entry)))
            .toList());
    BigDecimal proceeds = proceeds(fill, entry, sold, wanted);
    cash.add(proceeds);
    double price =
        entry.valuationOrGuess().convert(fill.value()).doubleValue() / wanted.doubleValue();
    List<LedgerLot> taken = take(selection, lots, entry, tax, price);
    positions.put(lots, entry.timestamp(), keepLots);
    return tax == null
        ? Realisation.NONE
        : realise(taken, proceeds, lots, entry, tax.washSaleDays());
  }

  /** Completes a selection in the order of the relief, and removes it from the lots. */
  private List<LedgerLot> take(
      LotSelection selection,
      LotInventory lots,
      JournalEntry entry,
      @Nullable GainsTax tax,
      double price) {
    Relief relief = tax == null ? Relief.FIFO : tax.relief();
    if (relief == Relief.AVERAGE) {
      lots.average();
    }
    if (!selection.isComplete()) {
      selection.add(
          tax == null
              ? lots.oldestFirst()
              : lots.inOrder(tax, price, entry.localTime().toLocalDate()));
      positions.addWork(relief == Relief.LEAST_TAX ? lots.size() / LOTS_RANKED_PER_UNIT : 0);
    }
    return selection.take();
  }

  /** Divides the proceeds among the lots that were sold, and washes their losses in that order. */
  private Realisation realise(
      List<LedgerLot> taken,
      BigDecimal proceeds,
      LotInventory held,
      JournalEntry entry,
      int washSaleDays) {
    OffsetDateTime time = entry.localTime();
    LocalDate date = time.toLocalDate();
    List<RealisedGain> gains = new ArrayList<>();
    BigDecimal proceedsLeft = proceeds;
    BigDecimal sharesLeft =
        taken.stream().map(LedgerLot::shares).reduce(BigDecimal.ZERO, BigDecimal::add);
    boolean anyLoss = false;
    for (LedgerLot lot : taken) {
      BigDecimal received = LedgerLot.share(proceedsLeft, lot.shares(), sharesLeft);
      proceedsLeft = proceedsLeft.subtract(received);
      sharesLeft = sharesLeft.subtract(lot.shares());
      // A basis that is still unknown stands for the current price.
      BigDecimal basis = requireNonNullElse(lot.cost(), received);
      BigDecimal loss = basis.subtract(received);
      boolean isLoss = loss.compareTo(basis.abs().multiply(NO_LOSS)) > 0;
      BigDecimal disallowed = BigDecimal.ZERO;
      if (isLoss && washSaleDays > 0) {
        long daysHeld =
            Math.max(0, ChronoUnit.DAYS.between(requireNonNullElse(lot.heldFrom(), date), date));
        disallowed =
            washSales.afterSale(
                new LedgerLoss(
                    held.symbol(),
                    entry.activityId(),
                    lot.id(),
                    time,
                    lot.shares(),
                    loss,
                    daysHeld,
                    date.plusDays(washSaleDays),
                    held.datedAt()),
                held,
                washSaleDays);
      }
      anyLoss |= isLoss;
      gains.add(
          new RealisedGain(
              held.symbol(),
              lot.id(),
              entry.activityId(),
              lot.acquired(),
              date,
              lot.shares(),
              received,
              basis,
              disallowed,
              Term.of(lot.heldFrom(), date)));
    }
    return new Realisation(gains, List.of(), anyLoss ? date : null);
  }

  Realisation transfer(Transfer transfer, JournalEntry entry, @Nullable GainsTax tax)
      throws Refusal {
    boolean keepLots = tax != null || positions.hasLots(transfer.symbol());
    LotInventory lots = positions.lots(transfer.symbol(), entry.timestamp());
    BigDecimal shares = sharesIn(lots, transfer.shares().abs(), entry);
    if (transfer.shares().signum() > 0) {
      Refusal.unlessWithinRange(lots.shares().add(shares));
      BigDecimal cost = requireNonNull(transfer.costBasis()).multiply(transfer.shares());
      lots.add(new LedgerLot(transfer.activityId(), shares, cost, transfer.acquired(), null));
      keepLots |= transfer.acquired() != null;
    } else {
      LotSelection selection =
          new LotSelection(lots, removable(lots.shares(), shares, transfer.shares(), entry));
      if (transfer.acquired() != null || transfer.costBasis() != null) {
        selection.add(
            lots.toPosition().lots().stream().filter(lot -> isNamedBy(transfer, lot)).iterator());
        positions.addWork(lots.size());
      }
      // Nothing is taxed, so the least tax is a tie, which goes to the oldest.
      take(selection, lots, entry, tax != null && tax.relief() == Relief.LEAST_TAX ? null : tax, 0);
    }
    positions.put(lots, entry.timestamp(), keepLots);
    return Realisation.NONE;
  }

  private static boolean isNamedBy(Transfer transfer, LedgerLot lot) {
    Double basis = lot.basis();
    return (transfer.acquired() == null || transfer.acquired().equals(lot.acquired()))
        && (transfer.costBasis() == null
            || basis == null
            || Math.abs(basis - transfer.costBasis().doubleValue()) <= BASIS_ROUNDING);
  }
}
