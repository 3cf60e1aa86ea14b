package io.rebalancer.web.imports;

import static java.util.Objects.requireNonNull;

import io.rebalancer.history.csv.ListExcerpt;
import io.rebalancer.model.Account;
import io.rebalancer.model.Subscription;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** A reason to look twice before an account in the ledger is replaced. */
record ImportWarning(WarningReason reason, String message) {
  enum WarningReason {
    OLDER_FILE,
    UNDATED_FILE,
    OPEN_ORDERS,
    OTHER_MARKET,
    LOTS_LOST,
    COST_LOST,
    MODEL_FAULT
  }

  static final ImportWarning OPEN_ORDERS =
      new ImportWarning(
          WarningReason.OPEN_ORDERS,
          "It has open orders, which stay open. A fill that is dated before the file counts as part"
              + " of it.");

  static List<ImportWarning> ofReplacing(
      Subscription ledger, Account file, String marketId, List<HoldingDifference> holdings) {
    List<ImportWarning> warnings = new ArrayList<>();
    Instant booked = requireNonNull(ledger.account()).asOf();
    if (file.asOf() == null) {
      warnings.add(
          new ImportWarning(
              WarningReason.UNDATED_FILE,
              "The file has no date, so it counts as of now. Any fill or payment that it lacks is"
                  + " lost."));
    } else if (booked != null && file.asOf().isBefore(booked)) {
      warnings.add(
          new ImportWarning(
              WarningReason.OLDER_FILE,
              "The file (%s) is older than the ledger's account or its last activity (%s). The account goes back to the file, and activity since then is booked again, so a difference may be only that activity. If that is no longer remembered, the account is rejected."
                  .formatted(shown(file.asOf()), shown(booked))));
    }
    if (!ledger.marketId().equals(marketId)) {
      warnings.add(
          new ImportWarning(
              WarningReason.OTHER_MARKET,
              "It moves from market %s to %s.".formatted(ledger.marketId(), marketId)));
    }
    String losingLots = symbols(holdings, HoldingDifference::losesLots);
    if (!losingLots.isEmpty()) {
      warnings.add(
          new ImportWarning(
              WarningReason.LOTS_LOST,
              "The file has no tax lots for %s, so the ledger's are lost. Add a file of the lots to keep them."
                  .formatted(losingLots)));
    }
    String losingCost = symbols(holdings, HoldingDifference::losesCost);
    if (!losingCost.isEmpty()) {
      warnings.add(
          new ImportWarning(
              WarningReason.COST_LOST,
              "The file has no cost for %s, so the current price takes the place of the ledger's cost."
                  .formatted(losingCost)));
    }
    return warnings;
  }

  private static String shown(Instant time) {
    return time.truncatedTo(ChronoUnit.SECONDS).toString().replace("T", " ").replace("Z", " UTC");
  }

  private static String symbols(
      List<HoldingDifference> holdings, Predicate<HoldingDifference> wanted) {
    return ListExcerpt.of(holdings.stream().filter(wanted).map(HoldingDifference::symbol).toList());
  }
}
