package io.rebalancer.web;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.web.cluster.InvestorReads;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.Parameters;
import io.rebalancer.web.view.CachedMarket;
import io.rebalancer.web.view.ClusterView;
import io.rebalancer.web.view.MarketIndex;
import java.util.List;

/** An account at current prices, beside its targets. */
@Controller("/api/v1/subscriptions")
@ExecuteOn(TaskExecutors.BLOCKING)
final class ValuationController {
  private final ClusterView view;
  private final InvestorReads investors;

  ValuationController(ClusterView view, InvestorReads investors) {
    this.view = view;
    this.investors = investors;
  }

  @Get(Parameters.ID + "/valuation")
  byte[] valuation(HttpRequest<?> request) {
    Parameters query = new Parameters(request, "lots");
    boolean withLots = !Boolean.FALSE.equals(query.choice("lots", List.of(true, false)));
    AccountView account = investors.account(query.id());
    String marketId = account.subscription().marketId();
    MarketIndex markets = view.awaitCurrent().markets();
    CachedMarket market = markets.find(marketId);
    return Json.write(
        new AccountValuer(
                account, market == null ? null : market.market(), markets.quotes(marketId))
            .value(withLots));
  }
}
