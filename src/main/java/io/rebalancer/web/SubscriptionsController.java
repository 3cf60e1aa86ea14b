package io.rebalancer.web;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Put;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.book.event.ClockSkew;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.json.SubscriptionDocument;
import io.rebalancer.json.SubscriptionJson;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Subscription;
import io.rebalancer.stream.Topics;
import io.rebalancer.web.cluster.InvestorReads;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.http.Parameters;
import io.rebalancer.web.http.RequestBodies;
import io.rebalancer.web.view.CachedMarket;
import io.rebalancer.web.view.ClusterView;
import java.time.Duration;
import java.util.List;

/** Investors' terms and accounts. */
@Controller("/api/v1/subscriptions")
@Consumes(MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class SubscriptionsController {
  /** How long a market that was sent just before may take to reach the view. */
  private static final Duration MARKET_IN_FLIGHT = Duration.ofSeconds(2);

  private final ClusterView view;
  private final InvestorReads investors;
  private final WriteForwarder forwarder;
  private final Topics topics;
  private final RequestBodies bodies;
  private final OrdersSwitch orders;
  private final ModelsSwitch models;

  SubscriptionsController(
      ClusterView view,
      InvestorReads investors,
      WriteForwarder forwarder,
      Topics topics,
      RequestBodies bodies,
      OrdersSwitch orders,
      ModelsSwitch models) {
    this.view = view;
    this.investors = investors;
    this.forwarder = forwarder;
    this.topics = topics;
    this.bodies = bodies;
    this.orders = orders;
    this.models = models;
  }

  @Put(Parameters.ID)
  HttpResponse<byte[]> put(HttpRequest<?> request) {
    String id = Parameters.id(request);
    return bodies.use(
        request,
        body -> {
          SubscriptionDocument document = SubscriptionDocument.read(body, id);
          requireNothingInFuture(document.stated());
          orders.check(document.stated());
          if (document.modelId() == null) {
            requireFit(document.stated());
          } else {
            // It is not checked against its model or its market: it waits until they fit.
            models.check("subscription.modelId");
          }
          return forwarder.accept(request, topics.subscriptions(), id, document.write());
        });
  }

  @Get(Parameters.ID)
  byte[] get(HttpRequest<?> request) {
    Parameters query = new Parameters(request, "resolved");
    boolean resolved = Boolean.TRUE.equals(query.choice("resolved", List.of(true, false)));
    AccountView account = investors.account(query.id());
    if (!resolved) {
      return SubscriptionDocument.of(account).write();
    }
    if (account.modelFault() != null) {
      throw ApiException.conflict("No terms are in force: " + account.modelFault() + ".");
    }
    return SubscriptionJson.write(account.subscription());
  }

  @Delete(Parameters.ID)
  HttpResponse<byte[]> delete(HttpRequest<?> request) {
    return forwarder.accept(request, topics.subscriptions(), Parameters.id(request), null);
  }

  private static void requireNothingInFuture(Subscription subscription) {
    try {
      subscription.requireDatedBy(ClockSkew.latestDate(System.currentTimeMillis()));
    } catch (InvalidInputException inFuture) {
      throw inFuture.within("subscription");
    }
  }

  /**
   * Checks the subscription against its market. An unknown market is no error: the book checks the
   * subscription when the market arrives.
   */
  private void requireFit(Subscription subscription) {
    CachedMarket market = view.markets().find(subscription.marketId());
    if (market == null || !view.isCurrent()) {
      return;
    }
    try {
      subscription.requireFits(market.market());
    } catch (InvalidInputException misfit) {
      if (!market.isReplacedWithin(MARKET_IN_FLIGHT)) {
        throw misfit.within("subscription");
      }
      requireFit(subscription);
    }
  }
}
