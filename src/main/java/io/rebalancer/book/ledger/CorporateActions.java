package io.rebalancer.book.ledger;

import static java.math.MathContext.DECIMAL128;
import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.Exchange;
import io.rebalancer.book.event.Messages;
import io.rebalancer.book.event.ReturnOfCapital;
import io.rebalancer.book.event.SpinOff;
import io.rebalancer.book.event.StockSplit;
import io.rebalancer.model.Account;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Term;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Books the activity that changes every lot of a holding. */
final class CorporateActions {
  /** Spin-offs can double the lots each time, so they alone are refused far past the limit. */
  private static final int MAX_LOTS_AFTER_SPIN_OFF = 2 * Account.MAX_TAX_LOTS;

  private final RunningCash cash;
  private final RunningPositions positions;
  private final WashSales washSales;
  private final Function<String, List<StockSplit>> splits;

  CorporateActions(
      RunningCash cash,
      RunningPositions positions,
      WashSales washSales,
      Function<String, List<StockSplit>> splits) {
    this.cash = cash;
    this.positions = positions;
    this.washSales = washSales;
    this.splits = splits;
  }

  Realisation exchange(Exchange exchange, JournalEntry entry, @Nullable GainsTax tax)
      throws Refusal {
    String symbol = exchange.symbol();
    StockSplit ratio = new StockSplit(entry.timestamp(), exchange.ratio());
    // A loss follows the new ticker, even if all the shares were sold.
    if (positions.holds(symbol) || !washSales.hasLoss(symbol, entry.localTime().toLocalDate())) {
      LedgerPosition held = held(symbol, entry);
      receive(held.scaled(exchange.into(), ratio), tax != null || held.hasLots());
      positions.remove(symbol);
    }
    washSales.exchange(symbol, exchange.into(), ratio);
    return Realisation.NONE;
  }

  Realisation spinOff(SpinOff spinOff, JournalEntry entry, @Nullable GainsTax tax) throws Refusal {
    LedgerPosition held = held(spinOff.symbol(), entry);
    boolean keepLots = tax != null || held.hasLots();
    long lots = positions.lotCount() + held.lots().size();
    if (lots > MAX_LOTS_AFTER_SPIN_OFF) {
      throw new Refusal(
          "it would leave %d tax lots, but the limit for an account is %d"
              .formatted(lots, Account.MAX_TAX_LOTS));
    }
    UnaryOperator<LedgerLot> child =
        lot ->
            lot.with(
                lot.shares(),
                lot.cost() == null
                    ? null
                    : lot.cost().multiply(spinOff.basisShare(), DECIMAL128).min(lot.cost()));
    receive(
        held.mapLots(lot -> child.apply(lot).withId(LotIds.derived(lot.id(), spinOff.activityId())))
            .scaled(spinOff.into(), new StockSplit(entry.timestamp(), spinOff.ratio())),
        keepLots);
    put(held.mapLots(lot -> lot.with(lot.shares(), lot.minus(child.apply(lot)).cost())), keepLots);
    return Realisation.NONE;
  }

  Realisation returnCapital(ReturnOfCapital payment, JournalEntry entry, @Nullable GainsTax tax)
      throws Refusal {
    LedgerPosition held = held(payment.symbol(), entry);
    BigDecimal perShare =
        requireNonNull(
            new LedgerPosition(held.symbol(), BigDecimal.ONE, payment.perShare(), entry.timestamp())
                .adjustedTo(held.datedAt(), splits.apply(held.symbol()))
                .basis());
    cash.add(perShare.multiply(held.shares()));
    LocalDate date = entry.localTime().toLocalDate();
    List<LedgerLot> lots = new ArrayList<>();
    List<RealisedGain> gains = new ArrayList<>();
    for (LedgerLot lot : held.asLots()) {
      BigDecimal left =
          lot.cost() == null ? null : lot.cost().subtract(perShare.multiply(lot.shares()));
      lots.add(lot.with(lot.shares(), left == null ? null : left.max(BigDecimal.ZERO)));
      if (tax != null && left != null && left.signum() < 0) {
        gains.add(
            new RealisedGain(
                held.symbol(),
                lot.id(),
                payment.activityId(),
                lot.acquired(),
                date,
                BigDecimal.ZERO,
                left.negate(),
                BigDecimal.ZERO,
                BigDecimal.ZERO,
                Term.of(lot.heldFrom(), date)));
      }
    }
    put(
        LedgerPosition.ofLots(held.symbol(), held.shares(), held.datedAt(), lots),
        tax != null || held.hasLots());
    return new Realisation(gains, List.of(), null);
  }

  private LedgerPosition held(String symbol, JournalEntry entry) throws Refusal {
    LedgerPosition held = positions.position(symbol, entry.timestamp());
    if (held == null) {
      throw new Refusal(
          "symbol is \"%s\", but none of it was held at %s"
              .formatted(symbol, Messages.time(entry.timestamp())));
    }
    return held;
  }

  /** Adds lots to those that are held of their symbol. */
  private void receive(LedgerPosition received, boolean asLots) throws Refusal {
    String symbol = received.symbol();
    boolean keepLots = asLots || positions.hasLots(symbol);
    LotInventory lots = positions.lots(symbol, received.datedAt());
    LedgerPosition adjusted = received.adjustedTo(lots.datedAt(), splits.apply(symbol));
    Refusal.unlessWithinRange(lots.shares().add(adjusted.shares()));
    adjusted.lots().forEach(lots::add);
    positions.put(lots, received.datedAt(), keepLots);
  }

  private void put(LedgerPosition position, boolean keepLots) {
    positions.put(keepLots ? position : position.atAverageCost());
  }
}
