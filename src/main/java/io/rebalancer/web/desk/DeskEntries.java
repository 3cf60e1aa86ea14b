package io.rebalancer.web.desk;

import static java.util.Objects.requireNonNull;

import io.rebalancer.model.Policy;
import io.rebalancer.web.desk.AccountDigest.DeskTerms;
import io.rebalancer.web.view.BookView;
import io.rebalancer.web.view.InvestorChange;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The entries of one book's investors, which follow its view's changes. It is not thread-safe. */
final class DeskEntries {
  private static final Logger LOG = LoggerFactory.getLogger(DeskEntries.class);
  private static final int SHARED_TERMS = 1000;

  private final BookView view;
  private final SymbolTable symbols;
  private final Map<String, DeskEntry> byInvestor = new HashMap<>();
  private final Map<DeskTerms, DeskTerms> recentTerms = new LinkedHashMap<>(16, 0.75f, true);

  DeskEntries(BookView view, SymbolTable symbols) {
    this.view = view;
    this.symbols = symbols;
  }

  Collection<DeskEntry> all() {
    return byInvestor.values();
  }

  /** Applies the view's oldest change, if it has one. */
  void applyNextChange() {
    InvestorChange change = view.takeChange();
    if (change == null) {
      return;
    }
    String id = change.investorId();
    AccountDigest account = account(change);
    if (account == null && change.summary() == null) {
      byInvestor.remove(id);
    } else {
      byInvestor.put(
          id,
          new DeskEntry(
              id, account, change.summary(), allocation(change, account), change.orders()));
    }
  }

  private @Nullable AccountDigest account(InvestorChange change) {
    if (!change.accountChanged()) {
      DeskEntry before = byInvestor.get(change.investorId());
      return before == null ? null : before.account();
    }
    byte[] value = change.account();
    try {
      return value == null ? null : AccountScan.read(value, symbols, this::shared);
    } catch (RuntimeException unreadable) {
      LOG.warn("The desk cannot read the account of {}.", change.investorId(), unreadable);
      return null;
    }
  }

  private AllocationDigest allocation(InvestorChange change, @Nullable AccountDigest account) {
    byte[] allocation = change.allocation();
    if (allocation == null) {
      return AllocationDigest.PLAIN;
    }
    try {
      if (!requireNonNull(change.summary()).status().isSolved()) {
        return AllocationScan.readFault(allocation);
      }
      return account == null || account.terms().orders() == Policy.Orders.OFF
          ? AllocationScan.readProposal(allocation)
          : AllocationScan.readTrades(allocation, change.publishedAt(), symbols);
    } catch (RuntimeException unreadable) {
      LOG.warn("The desk cannot read the allocation of {}.", change.investorId(), unreadable);
      return AllocationDigest.PLAIN;
    }
  }

  private DeskTerms shared(DeskTerms terms) {
    DeskTerms known = recentTerms.computeIfAbsent(terms, same -> same);
    if (recentTerms.size() > SHARED_TERMS) {
      recentTerms.remove(recentTerms.keySet().iterator().next());
    }
    return known;
  }
}
