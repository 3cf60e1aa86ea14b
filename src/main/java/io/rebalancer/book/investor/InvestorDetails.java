package io.rebalancer.book.investor;

import io.rebalancer.book.ledger.Journal;
import io.rebalancer.book.ledger.Ledger;
import io.rebalancer.book.ledger.OpeningBalance;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The large part of an {@link Investor}. All of it is in the store, or follows from what is. */
final class InvestorDetails {
  // Measured sizes in the heap, in bytes.
  private static final int VERSION_BYTES = 1_000;
  private static final int POSITION_BYTES = 160;
  private static final int LOT_BYTES = 240;
  private static final int WEIGHT_BYTES = 110;
  private static final int ENTRY_BYTES = 900;
  private static final int LINK_BYTES = 240;

  /** A change of the gains tax, with its terms. */
  private static final int TAX_CHANGE_BYTES = 90;

  private final SubscriptionHistory subscriptions = new SubscriptionHistory();
  private final Journal journal;
  private @Nullable ActiveSubscription active;
  private List<SubscriptionVersion> storedVersions = List.of();
  private TotalsHistory storedTotals = TotalsHistory.EMPTY;
  private ForgottenIds forgottenIds = ForgottenIds.NONE;
  private boolean projecting;

  InvestorDetails(Journal journal) {
    this.journal = journal;
  }

  SubscriptionHistory subscriptions() {
    return subscriptions;
  }

  Journal journal() {
    return journal;
  }

  ForgottenIds forgottenIds() {
    return forgottenIds;
  }

  @Nullable ActiveSubscription active() {
    return active;
  }

  /** Notes that the account is behind the journal until the next {@link #setActive}. */
  void startProjection() {
    projecting = true;
  }

  void setActive(@Nullable ActiveSubscription subscription) {
    active = subscription;
    projecting = false;
  }

  void set(InvestorState state) {
    subscriptions.restore(state);
    forgottenIds = state.forgottenIds();
  }

  void restore(InvestorState state) {
    set(state);
    markStored(state);
  }

  void markStored(InvestorState state) {
    storedVersions = state.subscriptions();
    storedTotals = state.totals();
  }

  /** Returns true if reading the store would give the same details. */
  boolean matchesStore() {
    return !projecting
        && storedVersions.equals(subscriptions.list())
        && storedTotals.equals(subscriptions.totals());
  }

  /** What the time of a load grows with. */
  int entriesAndLots() {
    return journal.size() + (active == null ? 0 : active.ledger().lotCount());
  }

  long estimatedBytes() {
    long bytes =
        (long) ENTRY_BYTES * journal.size()
            + (long) Integer.BYTES * forgottenIds.size()
            + (long) TAX_CHANGE_BYTES * subscriptions.droppedGainsTax().changes().size();
    for (SubscriptionVersion version : subscriptions.list()) {
      OpeningBalance opening = version.opening();
      String source = version.source().value();
      bytes +=
          VERSION_BYTES
              + (source == null ? 0L : source.length())
              + (version.link() == null
                  ? 0L
                  : LINK_BYTES + version.link().ownTerms().json().length())
              + (long) WEIGHT_BYTES * version.terms().benchmark().size()
              + (opening == null ? 0 : bytes(opening.ledger()));
    }
    return bytes + VERSION_BYTES + (active == null ? 0 : bytes(active.ledger()));
  }

  private static long bytes(Ledger ledger) {
    return (long) POSITION_BYTES * ledger.positions().size() + (long) LOT_BYTES * ledger.lotCount();
  }
}
