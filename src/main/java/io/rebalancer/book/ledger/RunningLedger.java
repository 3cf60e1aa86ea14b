package io.rebalancer.book.ledger;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.ActivityType;
import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.Dividend;
import io.rebalancer.book.event.Exchange;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.ReturnOfCapital;
import io.rebalancer.book.event.SpinOff;
import io.rebalancer.book.event.Transfer;
import io.rebalancer.model.GainsTax;
import java.math.BigDecimal;
import java.util.List;

/**
 * A mutable ledger, which books each type of activity. A position has lots if they were stated, or
 * if an activity changed it while there was a gains tax. Otherwise it is kept at average cost.
 */
final class RunningLedger {
  private final RunningPositions positions;
  private final WashSales washSales;
  private final RunningCash cash;
  private final TradeBooking trades;
  private final CorporateActions actions;
  private final BookingRules rules;

  RunningLedger(Ledger start, BookingRules rules) {
    this.rules = rules;
    cash = new RunningCash(start.cash());
    positions = new RunningPositions(start.positions(), rules.splits());
    washSales = new WashSales(start.losses(), rules.splits());
    trades = new TradeBooking(cash, positions, washSales, rules.splits());
    actions = new CorporateActions(cash, positions, washSales, rules.splits());
  }

  boolean holds(String symbol) {
    return positions.holds(symbol);
  }

  /** A symbol's lots, which must not be changed. */
  LotInventory inventory(String symbol, long time) {
    return positions.lots(symbol, time);
  }

  /** Lists a symbol's lots, which counts as work. */
  List<LedgerLot> lotsOf(String symbol, long time) {
    LedgerPosition position = positions.position(symbol, time);
    return position == null ? List.of() : position.asLots();
  }

  int size() {
    return positions.size();
  }

  long lotCount() {
    return positions.lotCount();
  }

  /** The work of the bookings since the last call, beyond one unit each of a {@link WorkBudget}. */
  long takeWork() {
    return positions.takeWork();
  }

  List<LedgerLoss> losses() {
    return washSales.losses();
  }

  Ledger toLedger() {
    return new Ledger(cash.balance(), positions.toList(), losses());
  }

  Realisation book(JournalEntry entry) throws Refusal {
    Activity activity = entry.activity();
    GainsTax tax = rules.gainsTaxAt().apply(entry.timestamp());
    Realisation realised =
        switch (activity.type()) {
          case FILL -> trades.fill((Fill) activity, entry, tax);
          case CASH -> pay(((CashMovement) activity).amount());
          case DIVIDEND ->
              pay(((Dividend) activity).amount().subtract(((Dividend) activity).tax()));
          case TRANSFER -> trades.transfer((Transfer) activity, entry, tax);
          case EXCHANGE -> actions.exchange((Exchange) activity, entry, tax);
          case SPIN_OFF -> actions.spinOff((SpinOff) activity, entry, tax);
          case RETURN_OF_CAPITAL -> actions.returnCapital((ReturnOfCapital) activity, entry, tax);
          case CANCEL -> Realisation.NONE;
        };
    if (activity.type() != ActivityType.CANCEL) {
      washSales.advanceTo(entry.localTime().toLocalDate());
    }
    positions.addWork(realised.gains().size() + (long) realised.restatements().size());
    return realised;
  }

  private Realisation pay(BigDecimal amount) throws Refusal {
    cash.add(amount);
    return Realisation.NONE;
  }
}
