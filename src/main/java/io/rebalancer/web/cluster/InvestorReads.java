package io.rebalancer.web.cluster;

import io.rebalancer.book.investor.AccountView;
import io.rebalancer.book.ledger.GainsReport;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.store.ViewCodec;
import io.rebalancer.web.cluster.BookQuery.AccountOf;
import io.rebalancer.web.cluster.BookQuery.AllocationsOf;
import io.rebalancer.web.cluster.BookQuery.CountByStatus;
import io.rebalancer.web.cluster.BookQuery.HistoryOf;
import io.rebalancer.web.cluster.BookQuery.StatusCounts;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.view.AllocationSummary;
import io.rebalancer.web.view.GainsSelection;
import io.rebalancer.web.view.InvestorFilter;
import io.rebalancer.web.view.InvestorQuery;
import io.rebalancer.web.view.Selection;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads of the whole service's investors, wherever their books are. Each may block for some
 * seconds, and responds 503 if a book that it needs cannot be read.
 */
@Singleton
public final class InvestorReads {
  private static final InvestorFilter EVERYONE = new InvestorFilter("", null, null);

  private final BookRouter router;

  InvestorReads(BookRouter router) {
    this.router = router;
  }

  /** The terms, with the account as it is now. */
  public Subscription subscription(String investorId) {
    return account(investorId).subscription();
  }

  public @Nullable Subscription findSubscription(String investorId) {
    AccountView account = findAccount(investorId);
    return account == null ? null : account.subscription();
  }

  public AccountView account(String investorId) {
    AccountView account = findAccount(investorId);
    if (account == null) {
      throw notSubscribed(investorId);
    }
    return account;
  }

  public @Nullable AccountView findAccount(String investorId) {
    byte[] account = askAbout(investorId, new AccountOf(investorId)).values().get(investorId);
    return account == null ? null : ViewCodec.decodeAccount(account);
  }

  /** The accounts of those investors who are subscribed, by id. */
  public Map<String, AccountView> accounts(List<String> investorIds) {
    Map<String, AccountView> found = new HashMap<>();
    for (var part :
        router.ask(router.booksOf(investorIds), new BookQuery.AccountsOf(investorIds))) {
      part.values().forEach((id, value) -> found.put(id, ViewCodec.decodeAccount(value)));
    }
    return found;
  }

  public Set<String> withOpenOrders(List<String> investorIds) {
    Set<String> found = new HashSet<>();
    router
        .ask(router.booksOf(investorIds), new BookQuery.WithOpenOrders(investorIds))
        .forEach(part -> found.addAll(part.investorIds()));
    return found;
  }

  public static ApiException notSubscribed(String investorId) {
    return ApiException.notFound("subscription for the investor", investorId);
  }

  /**
   * The realised gains of a period, which outlast the subscription. See {@link GainsSelection#of}.
   */
  public GainsSelection gains(
      String investorId,
      @Nullable LocalDate from,
      @Nullable LocalDate to,
      GainsReport.@Nullable GainPlace after,
      int limit) {
    GainsSelection found =
        askAbout(investorId, new BookQuery.GainsOf(investorId, from, to, after, limit)).selection();
    if (found == null) {
      throw notSubscribed(investorId);
    }
    return found;
  }

  /** The newest allocation, as it was published. */
  public byte[] allocation(String investorId) {
    byte[] allocation = allocations(List.of(investorId), EVERYONE, 0).get(investorId);
    if (allocation == null) {
      throw noAllocation(investorId);
    }
    return allocation;
  }

  /** Summaries of the last few allocations, newest first. */
  public List<AllocationSummary> history(String investorId) {
    List<AllocationSummary> history = askAbout(investorId, new HistoryOf(investorId)).summaries();
    if (history.isEmpty()) {
      throw noAllocation(investorId);
    }
    return history;
  }

  /** The newest allocation's status, or null if there is none or it cannot be read right now. */
  public @Nullable Status peekStatus(String investorId) {
    try {
      List<AllocationSummary> history =
          router
              .ask(
                  router.booksOf(List.of(investorId)),
                  new HistoryOf(investorId),
                  Duration.ZERO,
                  any -> true)
              .get(0)
              .summaries();
      return history.isEmpty() ? null : history.get(0).status();
    } catch (ApiException unavailable) {
      return null;
    }
  }

  /**
   * The allocations of those investors who match the filter, by id. In the order of the list, none
   * is missing before the point at which they exceed {@code maxBytes}.
   */
  public Map<String, byte[]> allocations(
      List<String> investorIds, InvestorFilter filter, int maxBytes) {
    Map<String, byte[]> found = new HashMap<>();
    router
        .ask(router.booksOf(investorIds), new AllocationsOf(investorIds, filter, maxBytes))
        .forEach(part -> found.putAll(part.values()));
    return found;
  }

  /** The matching investors whose ids follow an id, or the first ones if that is null. */
  public Selection<AllocationSummary> rowsAfter(
      InvestorFilter filter, @Nullable String investorId, int limit) {
    return merger(new InvestorQuery(filter, "investorId", false))
        .after(investorId == null ? null : AllocationSummary.placeOf(investorId), limit);
  }

  public Selection<AllocationSummary> rowsAt(InvestorQuery query, int offset, int limit) {
    return merger(query).atOffset(offset, limit);
  }

  public Map<Status, Integer> countByStatus() {
    Map<Status, Integer> total = new EnumMap<>(Status.class);
    for (StatusCounts part : router.ask(router.allBooks(), new CountByStatus())) {
      for (Map<Status, Integer> book : part.byBook()) {
        book.forEach((status, count) -> total.merge(status, count, Integer::sum));
      }
    }
    return total;
  }

  private RowMerger<AllocationSummary> merger(InvestorQuery query) {
    return new RowMerger<>(
        query.order(),
        (after, count, stride) ->
            router.ask(router.allBooks(), new BookQuery.RowsAfter(query, after, count, stride)));
  }

  private <R> R askAbout(String investorId, BookQuery<R> query) {
    return router.ask(router.booksOf(List.of(investorId)), query).get(0);
  }

  private static ApiException noAllocation(String investorId) {
    return ApiException.notFound("allocation for the investor", investorId);
  }
}
