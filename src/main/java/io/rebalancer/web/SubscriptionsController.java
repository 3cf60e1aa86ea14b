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
import io.rebalancer.json.SubscriptionJson;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Subscription;
import io.rebalancer.stream.Topics;
import io.rebalancer.web.cluster.InvestorReads;
import io.rebalancer.web.http.Parameters;
import io.rebalancer.web.http.RequestBodies;
import io.rebalancer.web.view.CachedMarket;
import io.rebalancer.web.view.ClusterView;
import java.time.Duration;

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

  SubscriptionsController(
      ClusterView view,
      InvestorReads investors,
      WriteForwarder forwarder,
      Topics topics,
      RequestBodies bodies,
      OrdersSwitch orders) {
    this.view = view;
    this.investors = investors;
    this.forwarder = forwarder;
    this.topics = topics;
    this.bodies = bodies;
    this.orders = orders;
  }

  @Put(Parameters.ID)
  HttpResponse<byte[]> put(HttpRequest<?> request) {
    String id = Parameters.id(request);
    return bodies.use(
        request,
        body -> {
          Subscription subscription = SubscriptionJson.read(body, id);
          requireNothingInFuture(subscription);
          orders.check(subscription);
          requireFit(subscription);
          return forwarder.accept(
              request, topics.subscriptions(), id, SubscriptionJson.write(subscription));
        });
  }

  @Get(Parameters.ID)
  byte[] get(HttpRequest<?> request) {
    return SubscriptionJson.write(investors.subscription(Parameters.id(request)));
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
