package io.rebalancer.web.desk;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.YearToDate;
import io.rebalancer.model.catalog.ModelCatalog;
import io.rebalancer.web.view.CachedMarket;
import io.rebalancer.web.view.MarketIndex;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One pass over the accounts, in which each market has the same prices throughout. */
final class DeskReview {
  private final MarketIndex markets;
  private final ModelCatalog models;
  private final SymbolTable symbols;
  private final long now;
  private final Map<String, Optional<DeskMarket>> marketById = new HashMap<>();
  private final Map<String, Boolean> completeModels = new HashMap<>();

  DeskReview(MarketIndex markets, ModelCatalog models, SymbolTable symbols, long now) {
    this.markets = markets;
    this.models = models;
    this.symbols = symbols;
    this.now = now;
  }

  DeskSheet sheet(Collection<DeskEntry> entries) {
    List<AccountRow> accounts = new ArrayList<>(entries.size());
    List<ApprovalRow> approvals = new ArrayList<>();
    DeskFigures.Builder figures = new DeskFigures.Builder();
    for (DeskEntry entry : entries) {
      DeskMarket market = marketById.computeIfAbsent(entry.marketId(), this::market).orElse(null);
      AccountReview review = new AccountReview(entry, market, this::isComplete, now);
      AccountRow row = review.row();
      ApprovalRow approval = review.approval();
      accounts.add(row);
      if (approval != null) {
        approvals.add(approval);
      }
      figures.count(row, approval != null, entry.orders().hasOpenOrders());
      if (market != null) {
        AccountDigest account = entry.account();
        figures.addMoney(
            row,
            account != null && account.isOfThisYear(now) ? account.yearToDate() : YearToDate.ZERO,
            account != null && account.terms().hasGainsTax());
      }
    }
    return new DeskSheet(accounts, approvals, figures.build());
  }

  private Optional<DeskMarket> market(String id) {
    return Optional.ofNullable(markets.find(id))
        .map(CachedMarket::market)
        .map(
            market ->
                new DeskMarket(market, markets.quotes(id), markets.isPaused(id), symbols, now));
  }

  private boolean isComplete(String modelId) {
    return completeModels.computeIfAbsent(modelId, this::resolves);
  }

  private boolean resolves(String modelId) {
    try {
      models.weightsOf(modelId);
      return true;
    } catch (InvalidInputException incomplete) {
      return false;
    }
  }
}
