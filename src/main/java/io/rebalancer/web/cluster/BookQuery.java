package io.rebalancer.web.cluster;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.type.TypeFactory;
import io.rebalancer.book.ledger.GainsReport;
import io.rebalancer.model.Status;
import io.rebalancer.web.desk.AccountQuery;
import io.rebalancer.web.desk.AccountRow;
import io.rebalancer.web.desk.ApprovalRow;
import io.rebalancer.web.desk.DeskFigures;
import io.rebalancer.web.desk.DeskFilter;
import io.rebalancer.web.desk.DeskSheet;
import io.rebalancer.web.view.AllocationSummary;
import io.rebalancer.web.view.BookView;
import io.rebalancer.web.view.GainsSelection;
import io.rebalancer.web.view.InvestorFilter;
import io.rebalancer.web.view.InvestorQuery;
import io.rebalancer.web.view.Selection;
import java.lang.reflect.Type;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A read of some books, which runs on the instance that holds them. The query and its result travel
 * as JSON, also between releases during an upgrade, so names and fields may only be added.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
@JsonSubTypes({
  @JsonSubTypes.Type(name = "account", value = BookQuery.AccountOf.class),
  @JsonSubTypes.Type(name = "accounts", value = BookQuery.AccountsOf.class),
  @JsonSubTypes.Type(name = "followers", value = BookQuery.FollowersOf.class),
  @JsonSubTypes.Type(name = "followerCounts", value = BookQuery.CountByModel.class),
  @JsonSubTypes.Type(name = "openOrders", value = BookQuery.WithOpenOrders.class),
  @JsonSubTypes.Type(name = "gains", value = BookQuery.GainsOf.class),
  @JsonSubTypes.Type(name = "history", value = BookQuery.HistoryOf.class),
  @JsonSubTypes.Type(name = "allocations", value = BookQuery.AllocationsOf.class),
  @JsonSubTypes.Type(name = "rows", value = BookQuery.RowsAfter.class),
  @JsonSubTypes.Type(name = "deskTotals", value = BookQuery.DeskTotals.class),
  @JsonSubTypes.Type(name = "deskAccounts", value = BookQuery.DeskAccountsAfter.class),
  @JsonSubTypes.Type(name = "deskApprovals", value = BookQuery.DeskApprovalsAfter.class),
  @JsonSubTypes.Type(name = "counts", value = BookQuery.CountByStatus.class),
  @JsonSubTypes.Type(name = "reached", value = BookQuery.HasReached.class)
})
sealed interface BookQuery<R> {
  R run(LocalBooks books);

  /** The type {@code R}. */
  Type resultType();

  /** Stored values, by investor. */
  record ValuesById(Map<String, byte[]> values) {}

  record SummaryList(List<AllocationSummary> summaries) {}

  record StatusCounts(List<Map<Status, Integer>> byBook) {}

  record AccountOf(String investorId) implements BookQuery<ValuesById> {
    @Override
    public ValuesById run(LocalBooks books) {
      byte[] account = books.bookOf(investorId).map(book -> book.account(investorId)).orElse(null);
      return new ValuesById(account == null ? Map.of() : Map.of(investorId, account));
    }

    @Override
    public Class<ValuesById> resultType() {
      return ValuesById.class;
    }
  }

  record AccountsOf(List<String> investorIds) implements BookQuery<ValuesById> {
    @Override
    public ValuesById run(LocalBooks books) {
      Map<String, byte[]> found = new HashMap<>();
      investorIds.forEach(id -> found.putAll(new AccountOf(id).run(books).values()));
      return new ValuesById(found);
    }

    @Override
    public Class<ValuesById> resultType() {
      return ValuesById.class;
    }
  }

  record InvestorIds(List<String> investorIds) {}

  record WithOpenOrders(List<String> investorIds) implements BookQuery<InvestorIds> {
    @Override
    public InvestorIds run(LocalBooks books) {
      return new InvestorIds(
          investorIds.stream()
              .filter(id -> books.bookOf(id).filter(book -> book.hasOpenOrders(id)).isPresent())
              .toList());
    }

    @Override
    public Class<InvestorIds> resultType() {
      return InvestorIds.class;
    }
  }

  record FollowersOf(Set<String> modelIds, int limit) implements BookQuery<FollowerSample> {
    @Override
    public FollowerSample run(LocalBooks books) {
      DeskFilter filter = new DeskFilter("", null, modelIds);
      List<String> ids =
          books.deskAccounts().filter(filter::matches).map(AccountRow::investorId).toList();
      return FollowerSample.of(ids.size(), ids.stream(), limit);
    }

    @Override
    public Class<FollowerSample> resultType() {
      return FollowerSample.class;
    }
  }

  record FollowerCounts(Map<String, Long> byModel) {}

  record CountByModel() implements BookQuery<FollowerCounts> {
    @Override
    public FollowerCounts run(LocalBooks books) {
      return new FollowerCounts(
          books
              .deskAccounts()
              .map(AccountRow::modelId)
              .filter(Objects::nonNull)
              .collect(Collectors.groupingBy(id -> id, Collectors.counting())));
    }

    @Override
    public Class<FollowerCounts> resultType() {
      return FollowerCounts.class;
    }
  }

  /** The selection is null for an investor who is not known. */
  record FoundGains(@Nullable GainsSelection selection) {}

  /** See {@link GainsSelection#of}. */
  record GainsOf(
      String investorId,
      @Nullable LocalDate from,
      @Nullable LocalDate to,
      GainsReport.@Nullable GainPlace after,
      int limit)
      implements BookQuery<FoundGains> {
    @Override
    public FoundGains run(LocalBooks books) {
      return new FoundGains(
          books
              .bookOf(investorId)
              .map(book -> book.gains(investorId))
              .map(report -> GainsSelection.of(report, from, to, after, limit))
              .orElse(null));
    }

    @Override
    public Class<FoundGains> resultType() {
      return FoundGains.class;
    }
  }

  record HistoryOf(String investorId) implements BookQuery<SummaryList> {
    @Override
    public SummaryList run(LocalBooks books) {
      return new SummaryList(
          books.bookOf(investorId).map(book -> book.history(investorId)).orElse(List.of()));
    }

    @Override
    public Class<SummaryList> resultType() {
      return SummaryList.class;
    }
  }

  /** The allocations that match the filter, in the order given, until they exceed a size. */
  record AllocationsOf(List<String> investorIds, InvestorFilter filter, int maxBytes)
      implements BookQuery<ValuesById> {
    @Override
    public ValuesById run(LocalBooks books) {
      Map<String, byte[]> found = new HashMap<>();
      long bytes = 0;
      for (String id : investorIds) {
        byte[] allocation = books.bookOf(id).map(book -> book.allocation(id, filter)).orElse(null);
        if (allocation != null) {
          found.put(id, allocation);
          bytes += allocation.length;
        }
        if (bytes > maxBytes) {
          break;
        }
      }
      return new ValuesById(found);
    }

    @Override
    public Class<ValuesById> resultType() {
      return ValuesById.class;
    }
  }

  /** Every {@code stride}-th of the first {@code count} rows that come after a row. */
  record RowsAfter(InvestorQuery query, @Nullable AllocationSummary after, int count, int stride)
      implements BookQuery<Selection<AllocationSummary>> {
    @Override
    public Selection<AllocationSummary> run(LocalBooks books) {
      return query
          .select(books.views().values().stream().flatMap(BookView::summaries), after, count)
          .sample(stride);
    }

    @Override
    public Type resultType() {
      return selectionOf(AllocationSummary.class);
    }
  }

  /** As {@link RowsAfter}, of the desk's accounts. */
  record DeskAccountsAfter(AccountQuery query, @Nullable AccountRow after, int count, int stride)
      implements BookQuery<Selection<AccountRow>> {
    @Override
    public Selection<AccountRow> run(LocalBooks books) {
      return Selection.of(books.deskAccounts().filter(query::matches), query.order(), after, count)
          .sample(stride);
    }

    @Override
    public Type resultType() {
      return selectionOf(AccountRow.class);
    }
  }

  /** As {@link RowsAfter}, of the allocations that await approval. */
  record DeskApprovalsAfter(DeskFilter filter, @Nullable ApprovalRow after, int count, int stride)
      implements BookQuery<Selection<ApprovalRow>> {
    @Override
    public Selection<ApprovalRow> run(LocalBooks books) {
      Stream<ApprovalRow> all = books.deskSheets().flatMap(sheet -> sheet.approvals().stream());
      return Selection.of(all.filter(filter::matches), ApprovalRow.ORDER, after, count)
          .sample(stride);
    }

    @Override
    public Type resultType() {
      return selectionOf(ApprovalRow.class);
    }
  }

  private static Type selectionOf(Class<?> row) {
    return TypeFactory.defaultInstance().constructParametricType(Selection.class, row);
  }

  record DeskTotals() implements BookQuery<DeskFigures> {
    @Override
    public DeskFigures run(LocalBooks books) {
      return DeskFigures.sum(books.deskSheets().map(DeskSheet::figures).toList());
    }

    @Override
    public Class<DeskFigures> resultType() {
      return DeskFigures.class;
    }
  }

  record CountByStatus() implements BookQuery<StatusCounts> {
    @Override
    public StatusCounts run(LocalBooks books) {
      return new StatusCounts(books.views().values().stream().map(BookView::counts).toList());
    }

    @Override
    public Class<StatusCounts> resultType() {
      return StatusCounts.class;
    }
  }

  /** Whether the view has read the allocations up to these offsets, by partition. */
  record HasReached(Map<Integer, Long> offsets) implements BookQuery<Boolean> {
    @Override
    public Boolean run(LocalBooks books) {
      return books.feed().hasReached(offsets);
    }

    @Override
    public Class<Boolean> resultType() {
      return Boolean.class;
    }
  }
}
