package io.rebalancer.web.imports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.rebalancer.book.investor.AccountView;
import io.rebalancer.history.csv.ListExcerpt;
import io.rebalancer.history.positions.ImportedAccount;
import io.rebalancer.json.SubscriptionDocument;
import io.rebalancer.model.Account;
import io.rebalancer.model.Holding;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Unlisted;
import io.rebalancer.model.catalog.ModelCatalog;
import io.rebalancer.web.imports.AccountPreview.AccountChange;
import io.rebalancer.web.imports.AccountPreview.LedgerAccount;
import io.rebalancer.web.imports.ImportWarning.WarningReason;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out the preview of one account. */
final class AccountPreviewer {
  private static final double HALF_A_CENT = 0.005;

  private final ImportRequest request;
  private final Market market;
  private final ModelCatalog models;
  private final ImportedAccount imported;
  private final @Nullable AccountView ledger;
  private final List<String> problems = new ArrayList<>();
  private final List<ImportWarning> warnings = new ArrayList<>();

  /** The ledger is null for a new account. */
  AccountPreviewer(
      ImportRequest request,
      Market market,
      ModelCatalog models,
      ImportedAccount imported,
      @Nullable AccountView ledger) {
    this.request = request;
    this.market = market;
    this.models = models;
    this.imported = imported;
    this.ledger = ledger;
  }

  AccountPreview preview(boolean hasOpenOrders, boolean hasRefusedFile) {
    Account file = imported.account();
    List<HoldingDifference> holdings =
        HoldingDifference.between(
            file.holdings(), ledger == null ? List.of() : booked(ledger).holdings());
    if (ledger != null) {
      warnings.addAll(
          ImportWarning.ofReplacing(ledger.subscription(), file, market.marketId(), holdings));
    }
    if (hasOpenOrders) {
      warnings.add(ImportWarning.OPEN_ORDERS);
    }
    if (hasRefusedFile) {
      problems.add("A file was refused, and may hold a part of this account. Mend or remove it.");
    }
    if (!imported.cashStated()) {
      problems.add("The files give no cash for it. State it, even if it is 0.");
    }
    List<String> unlisted =
        file.holdings().stream()
            .map(Holding::symbol)
            .filter(symbol -> market.indexOf(symbol) < 0)
            .toList();
    ImportTerms terms = ImportTerms.of(request, ledger);
    boolean hasTerms = ledger != null || !terms.fields().isEmpty();
    if (!unlisted.isEmpty() && request.unlisted() == Unlisted.IGNORE) {
      terms = terms.ignoringUnlisted();
    }
    byte[] subscription = terms.subscription(imported.investorId(), market.marketId(), file);
    Subscription inForce = hasTerms ? checked(subscription, terms) : null;
    if (!hasTerms) {
      problems.add("It is new, so it needs a model.");
    }
    Unlisted rule = inForce == null ? terms.unlisted() : inForce.unlisted();
    if (!unlisted.isEmpty() && rule == Unlisted.WAIT) {
      problems.add("Market %s lacks %s.".formatted(market.marketId(), ListExcerpt.of(unlisted)));
    }
    Policy.Orders orders = inForce == null ? null : inForce.policy().orders();
    return new AccountPreview(
        imported.investorId(),
        imported.files(),
        change(holdings, terms),
        imported.cashStated() ? file.cash() : null,
        file.asOf(),
        ledger == null ? null : summary(ledger),
        holdings,
        unlisted,
        terms.modelId(),
        terms.names(),
        terms.dropped(),
        orders,
        warnings,
        problems,
        problems.isEmpty() ? new String(subscription, UTF_8) : null);
  }

  /** Returns the terms that would be in force, or null after noting why there would be none. */
  private @Nullable Subscription checked(byte[] subscription, ImportTerms terms) {
    try {
      Subscription inForce = SubscriptionDocument.read(subscription).resolve(models);
      // The holdings that the market lacks are all named, in a problem of their own.
      inForce.toBuilder().account(null).build().requireFits(market);
      return inForce;
    } catch (InvalidInputException misfit) {
      if (ledger != null && terms.modelId() != null && keepsTerms(ledger, terms)) {
        warnings.add(
            new ImportWarning(
                WarningReason.MODEL_FAULT, "It goes on waiting: " + misfit.getMessage() + "."));
      } else {
        problems.add("Its terms do not fit: " + misfit.getMessage() + ".");
      }
      return null;
    }
  }

  private AccountChange change(List<HoldingDifference> holdings, ImportTerms terms) {
    if (ledger == null) {
      return AccountChange.NEW;
    }
    boolean same =
        holdings.stream().allMatch(holding -> holding.differs().isEmpty())
            && (!imported.cashStated()
                || Math.abs(imported.account().cash() - booked(ledger).cash()) < HALF_A_CENT)
            && keepsTerms(ledger, terms);
    return same ? AccountChange.SAME : AccountChange.DIFFERS;
  }

  private boolean keepsTerms(AccountView before, ImportTerms terms) {
    return before.subscription().marketId().equals(market.marketId()) && terms.areThoseOf(before);
  }

  private static LedgerAccount summary(AccountView ledger) {
    return new LedgerAccount(
        ledger.subscription().marketId(),
        SubscriptionDocument.of(ledger).modelId(),
        booked(ledger).cash(),
        booked(ledger).asOf(),
        ledger.accountVersion());
  }

  private static Account booked(AccountView ledger) {
    return requireNonNull(ledger.subscription().account());
  }
}
