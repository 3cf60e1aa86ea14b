package io.rebalancer.web.cluster;

import io.rebalancer.web.cluster.BookQuery.DeskAccountsAfter;
import io.rebalancer.web.cluster.BookQuery.DeskApprovalsAfter;
import io.rebalancer.web.desk.AccountQuery;
import io.rebalancer.web.desk.AccountRow;
import io.rebalancer.web.desk.ApprovalRow;
import io.rebalancer.web.desk.DeskFigures;
import io.rebalancer.web.desk.DeskFilter;
import io.rebalancer.web.view.Selection;
import jakarta.inject.Singleton;
import java.util.List;

/**
 * Reads of the whole service's accounts, as the desk keeps them. Like {@link InvestorReads}, each
 * may block for some seconds, and responds 503 if a book cannot be read.
 */
@Singleton
public final class DeskReads {
  private final BookRouter router;

  DeskReads(BookRouter router) {
    this.router = router;
  }

  public DeskFigures figures() {
    return DeskFigures.sum(askAll(new BookQuery.DeskTotals()));
  }

  public Selection<AccountRow> accounts(AccountQuery query, int offset, int limit) {
    return new RowMerger<>(
            query.order(),
            (after, count, stride) -> askAll(new DeskAccountsAfter(query, after, count, stride)))
        .atOffset(offset, limit);
  }

  public Selection<ApprovalRow> approvals(DeskFilter filter, int offset, int limit) {
    return new RowMerger<>(
            ApprovalRow.ORDER,
            (after, count, stride) -> askAll(new DeskApprovalsAfter(filter, after, count, stride)))
        .atOffset(offset, limit);
  }

  private <R> List<R> askAll(BookQuery<R> query) {
    return router.ask(router.allBooks(), query);
  }
}
