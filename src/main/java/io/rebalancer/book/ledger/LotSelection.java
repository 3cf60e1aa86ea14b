package io.rebalancer.book.ledger;

import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.Messages;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The shares that a sale or a transfer is to take from each lot. Nothing changes until {@link
 * #take}.
 */
final class LotSelection {
  private final Map<String, BigDecimal> sharesById = new LinkedHashMap<>();
  private final LotInventory lots;
  private final BigDecimal total;
  private BigDecimal wanted;

  /** Starts to choose this many shares, which must be held. */
  LotSelection(LotInventory lots, BigDecimal total) {
    this.lots = lots;
    this.total = total;
    wanted = total;
  }

  /**
   * Chooses the lots that a sale names. A wash sale may have split one since, so its id covers its
   * parts too.
   */
  void addNamed(List<Fill.NamedLot> named) throws Refusal {
    List<BigDecimal> lacking = new ArrayList<>();
    for (Fill.NamedLot each : named) {
      lacking.add(choose(Stream.ofNullable(lots.find(each.id())).iterator(), each.shares()));
    }
    for (int i = 0; i < named.size(); i++) {
      Fill.NamedLot each = named.get(i);
      BigDecimal left = choose(lots.partsOf(each.id()).iterator(), lacking.get(i));
      BigDecimal found = each.shares().subtract(left);
      if (left.signum() > 0
          && (found.signum() == 0 || !ShareRounding.isRounded(found, each.shares()))) {
        throw new Refusal(
            "taxLots[%d] takes %s shares from the lot \"%s\" of %s, but %s"
                .formatted(
                    i,
                    Messages.number(each.shares()),
                    each.id(),
                    lots.symbol(),
                    found.signum() == 0
                        ? "no such lot was held"
                        : "it had only " + Messages.number(found)));
      }
    }
  }

  /** Chooses as many of the shares that are still wanted as these lots have. */
  void add(Iterator<LedgerLot> inOrder) {
    choose(inOrder, wanted);
  }

  boolean isComplete() {
    return wanted.signum() == 0;
  }

  /** Returns how many of the shares these lots lack. */
  private BigDecimal choose(Iterator<LedgerLot> inOrder, BigDecimal shares) {
    BigDecimal left = shares;
    while (left.signum() > 0 && !isComplete() && inOrder.hasNext()) {
      LedgerLot lot = inOrder.next();
      BigDecimal free = lot.shares().subtract(sharesById.getOrDefault(lot.id(), BigDecimal.ZERO));
      if (free.signum() > 0) {
        BigDecimal chosen = ShareRounding.upTo(left.min(wanted), free);
        sharesById.merge(lot.id(), chosen, BigDecimal::add);
        left = ShareRounding.rest(left, chosen);
        wanted = ShareRounding.rest(wanted, chosen);
      }
    }
    return left;
  }

  /**
   * Removes the shares from the inventory, and returns them in the order in which they were chosen.
   */
  List<LedgerLot> take() {
    BigDecimal left = lots.shares().subtract(total);
    if (left.signum() == 0) {
      lots.oldestFirst().forEachRemaining(lot -> sharesById.put(lot.id(), lot.shares()));
    }
    List<LedgerLot> taken = new ArrayList<>();
    sharesById.forEach((id, shares) -> taken.add(lots.take(id, shares)));
    if (lots.size() > 0) {
      lots.roundTo(left);
    }
    return taken;
  }
}
