package io.rebalancer.web.imports;

import com.fasterxml.jackson.annotation.JsonRawValue;
import io.rebalancer.model.Policy;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An account as the files state it, and what sending it would do.
 *
 * @param cash null if nobody has stated it
 * @param ledger null for a new account
 * @param unlisted the symbols that the market lacks
 * @param ownTerms the names of the terms that win over the model's
 * @param orders the policy that would be in force, or null if that is not known
 * @param problems why it cannot be sent
 * @param subscription the document to send, or null if there is a problem
 */
record AccountPreview(
    String investorId,
    List<String> files,
    AccountChange change,
    @Nullable Double cash,
    @Nullable Instant accountAsOf,
    @Nullable LedgerAccount ledger,
    List<HoldingDifference> holdings,
    List<String> unlisted,
    @Nullable String modelId,
    List<String> ownTerms,
    List<String> droppedTerms,
    Policy.@Nullable Orders orders,
    List<ImportWarning> warnings,
    List<String> problems,
    @JsonRawValue @Nullable String subscription) {

  enum AccountChange {
    NEW,
    DIFFERS,
    SAME
  }

  /** The account that would be replaced. */
  record LedgerAccount(
      String marketId,
      @Nullable String modelId,
      double cash,
      @Nullable Instant accountAsOf,
      long accountVersion) {}
}
