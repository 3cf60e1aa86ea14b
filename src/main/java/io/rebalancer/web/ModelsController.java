package io.rebalancer.web;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Put;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.json.ModelJson;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.catalog.ModelCatalog;
import io.rebalancer.model.catalog.ModelPortfolio;
import io.rebalancer.stream.Topics;
import io.rebalancer.web.cluster.FollowerReads;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.Parameters;
import io.rebalancer.web.http.RequestBodies;
import io.rebalancer.web.view.ClusterView;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Models, and what a change to one would trade. */
@Controller("/api/v1/models")
@Consumes(MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class ModelsController {
  /** A write waits this long for the books, so that the next request finds it in force. */
  private static final Duration MODEL_IN_FLIGHT = Duration.ofSeconds(3);

  private final ClusterView view;
  private final FollowerReads followers;
  private final WriteForwarder forwarder;
  private final Topics topics;
  private final RequestBodies bodies;
  private final ModelsSwitch models;
  private final OrdersSwitch orders;
  private final SolvePool pool;

  ModelsController(
      ClusterView view,
      FollowerReads followers,
      WriteForwarder forwarder,
      Topics topics,
      RequestBodies bodies,
      ModelsSwitch models,
      OrdersSwitch orders,
      SolvePool pool) {
    this.view = view;
    this.followers = followers;
    this.forwarder = forwarder;
    this.topics = topics;
    this.bodies = bodies;
    this.models = models;
    this.orders = orders;
    this.pool = pool;
  }

  @Get
  byte[] list(HttpRequest<?> request) {
    Parameters.requireNone(request);
    ModelCatalog catalog = catalog();
    List<ModelPortfolio> all = catalog.all();
    Map<String, Long> counts = all.isEmpty() ? Map.of() : followers.countByModel();
    return Json.write(
        Page.whole(
            all.stream()
                .map(
                    model -> ModelLine.of(model, catalog, counts.getOrDefault(model.modelId(), 0L)))
                .toList()));
  }

  @Put(Parameters.ID)
  HttpResponse<byte[]> put(HttpRequest<?> request) {
    ModelPortfolio model = read(request);
    orders.check(model);
    return write(request, model.modelId(), model);
  }

  @Get(Parameters.ID)
  byte[] get(HttpRequest<?> request) {
    String id = Parameters.id(request);
    ModelPortfolio model = catalog().find(id);
    if (model == null) {
      throw ApiException.notFound("model", id);
    }
    return ModelJson.write(model);
  }

  @Delete(Parameters.ID)
  HttpResponse<byte[]> delete(HttpRequest<?> request) {
    return write(request, Parameters.id(request), null);
  }

  @Post(Parameters.ID + "/dry-run")
  byte[] dryRun(HttpRequest<?> request) {
    ModelPortfolio model = read(request);
    return Json.write(
        pool.run(effort -> new DryRun(model, catalog(), view.markets(), followers).run(effort)));
  }

  private ModelPortfolio read(HttpRequest<?> request) {
    String id = Parameters.id(request);
    ModelPortfolio model = bodies.use(request, body -> ModelJson.read(body, id));
    try {
      catalog().requireNoCycle(model);
    } catch (InvalidInputException cycle) {
      throw cycle.within("model");
    }
    return model;
  }

  private HttpResponse<byte[]> write(
      HttpRequest<?> request, String id, @Nullable ModelPortfolio model) {
    models.check("model");
    HttpResponse<byte[]> receipt =
        forwarder.accept(
            request, topics.models(), id, model == null ? null : ModelJson.write(model));
    view.models().await(id, model, MODEL_IN_FLIGHT);
    return receipt;
  }

  private ModelCatalog catalog() {
    return view.awaitCurrent().models().catalog();
  }
}
