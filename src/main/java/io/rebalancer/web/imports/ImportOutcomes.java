package io.rebalancer.web.imports;

import static io.rebalancer.web.imports.StrictJson.required;

import io.rebalancer.book.investor.AccountView;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.web.view.RecentRejections.Rejection;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Asks what the books made of accounts that were sent after a preview. Replacing an account always
 * raises its version, and refusing it always writes a rejection.
 *
 * @param since the preview's time
 */
public record ImportOutcomes(Instant since, List<SentAccount> accounts) {
  private static final int MAX_ACCOUNTS = 1000;

  /** The version is that of the preview's ledger, or null for a new account. */
  record SentAccount(String investorId, @Nullable Long accountVersion) {
    SentAccount {
      required("investorId", investorId);
    }
  }

  enum ImportOutcome {
    ACCEPTED,
    REJECTED,
    PENDING
  }

  /** The reason is that of a rejection. */
  public record AccountOutcome(String investorId, ImportOutcome outcome, @Nullable String reason) {}

  public ImportOutcomes {
    required("since", since);
    if (required("accounts", accounts).size() > MAX_ACCOUNTS) {
      throw new InvalidInputException(
          "accounts", "are " + accounts.size() + ", but the limit is " + MAX_ACCOUNTS);
    }
  }

  public static ImportOutcomes read(byte[] body) {
    return StrictJson.read("outcomes", body, ImportOutcomes.class);
  }

  public List<String> investorIds() {
    return accounts.stream().map(SentAccount::investorId).toList();
  }

  /** Judges each account by the ledger, and by the newest rejection of its subscriptions. */
  public List<AccountOutcome> judge(
      Map<String, AccountView> ledger, Function<String, @Nullable Rejection> rejections) {
    return accounts.stream()
        .map(
            sent -> judge(sent, ledger.get(sent.investorId()), rejections.apply(sent.investorId())))
        .toList();
  }

  private AccountOutcome judge(
      SentAccount sent, @Nullable AccountView booked, @Nullable Rejection rejection) {
    if (rejection != null && !rejection.time().isBefore(since)) {
      return new AccountOutcome(sent.investorId(), ImportOutcome.REJECTED, rejection.error());
    }
    boolean replaced =
        booked != null && !Objects.equals(booked.accountVersion(), sent.accountVersion());
    return new AccountOutcome(
        sent.investorId(), replaced ? ImportOutcome.ACCEPTED : ImportOutcome.PENDING, null);
  }
}
