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
import io.rebalancer.json.MarketJson;
import io.rebalancer.stream.Topics;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.Parameters;
import io.rebalancer.web.http.RequestBodies;
import io.rebalancer.web.view.CachedMarket;
import io.rebalancer.web.view.ClusterView;
import io.rebalancer.web.view.MarketIndex;

/** Markets, and the prices that the service holds for them. */
@Controller("/api/v1/markets")
@Consumes(MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class MarketsController {
  private final ClusterView view;
  private final WriteForwarder forwarder;
  private final Topics topics;
  private final RequestBodies bodies;

  MarketsController(
      ClusterView view, WriteForwarder forwarder, Topics topics, RequestBodies bodies) {
    this.view = view;
    this.forwarder = forwarder;
    this.topics = topics;
    this.bodies = bodies;
  }

  @Get
  byte[] list(HttpRequest<?> request) {
    Parameters.requireNone(request);
    MarketIndex markets = view.awaitCurrent().markets();
    return Json.write(
        Page.whole(
            markets.all().stream()
                .map(market -> Overview.MarketLine.of(market, markets.prices(market), markets))
                .toList()));
  }

  @Put(Parameters.ID)
  HttpResponse<byte[]> put(HttpRequest<?> request) {
    String id = Parameters.id(request);
    return bodies.use(
        request,
        body ->
            forwarder.accept(
                request, topics.markets(), id, MarketJson.write(MarketJson.read(body, id))));
  }

  @Get(Parameters.ID)
  byte[] get(HttpRequest<?> request) {
    return market(request).document();
  }

  @Delete(Parameters.ID)
  HttpResponse<byte[]> delete(HttpRequest<?> request) {
    return forwarder.accept(request, topics.markets(), Parameters.id(request), null);
  }

  @Get(Parameters.ID + "/prices")
  byte[] prices(HttpRequest<?> request) {
    return Json.write(Page.whole(view.markets().prices(market(request))));
  }

  private CachedMarket market(HttpRequest<?> request) {
    return view.awaitCurrent().markets().get(Parameters.id(request));
  }
}
