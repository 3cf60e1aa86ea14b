package io.rebalancer.web.imports;

import io.rebalancer.book.investor.AccountView;
import io.rebalancer.history.positions.ImportNote;
import io.rebalancer.history.positions.ImportResult;
import io.rebalancer.history.positions.ImportedAccount;
import io.rebalancer.model.Market;
import io.rebalancer.model.catalog.ModelCatalog;
import io.rebalancer.web.cluster.InvestorReads;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What brokers' files hold, and what importing them would do.
 *
 * @param time a moment before the ledger was read
 */
public record ImportPreview(
    Instant time,
    List<AccountPreview> accounts,
    List<ImportNote> notes,
    List<ImportNote> refusals) {
  /** This many of the ledger's accounts are read, and held in the heap, at a time. */
  private static final int BATCH = 250;

  public static ImportPreview of(
      ImportRequest request, Market market, ModelCatalog models, InvestorReads investors) {
    Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    ImportResult read = request.readFiles(market, now);
    boolean hasRefusedFile = read.hasRefusedFile();
    List<AccountPreview> previews = new ArrayList<>();
    for (int start = 0; start < read.accounts().size(); start += BATCH) {
      List<ImportedAccount> batch =
          read.accounts().subList(start, Math.min(start + BATCH, read.accounts().size()));
      List<String> ids = batch.stream().map(ImportedAccount::investorId).toList();
      Map<String, AccountView> ledger = investors.accounts(ids);
      Set<String> ordering = investors.withOpenOrders(ids);
      for (ImportedAccount account : batch) {
        String id = account.investorId();
        previews.add(
            new AccountPreviewer(request, market, models, account, ledger.get(id))
                .preview(ordering.contains(id), hasRefusedFile));
      }
    }
    return new ImportPreview(now, previews, read.notes(), read.refusals());
  }
}
