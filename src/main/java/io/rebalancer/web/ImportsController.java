package io.rebalancer.web;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.model.Market;
import io.rebalancer.model.catalog.ModelCatalog;
import io.rebalancer.web.cluster.InvestorReads;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.Parameters;
import io.rebalancer.web.http.RequestBodies;
import io.rebalancer.web.imports.ImportOutcomes;
import io.rebalancer.web.imports.ImportPreview;
import io.rebalancer.web.imports.ImportRequest;
import io.rebalancer.web.view.ClusterView;

/** Brokers' files beside the ledger. Neither route stores anything. */
@Controller("/api/v1/imports")
@Consumes(MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class ImportsController {
  private final ClusterView view;
  private final InvestorReads investors;
  private final RequestBodies bodies;

  ImportsController(ClusterView view, InvestorReads investors, RequestBodies bodies) {
    this.view = view;
    this.investors = investors;
    this.bodies = bodies;
  }

  @Post("/preview")
  byte[] preview(HttpRequest<?> request) {
    Parameters.requireNone(request);
    return bodies.use(request, body -> Json.write(previewOf(ImportRequest.read(body))));
  }

  private ImportPreview previewOf(ImportRequest asked) {
    Market market = view.awaitCurrent().markets().get(asked.marketId()).market();
    ModelCatalog models = view.models().catalog();
    String modelId = asked.modelId();
    if (modelId != null && models.find(modelId) == null) {
      throw ApiException.notFound("model", modelId);
    }
    return ImportPreview.of(asked, market, models, investors);
  }

  @Post("/outcomes")
  byte[] outcomes(HttpRequest<?> request) {
    Parameters.requireNone(request);
    ImportOutcomes asked = bodies.use(request, ImportOutcomes::read);
    return Json.write(
        Page.whole(
            asked.judge(
                investors.accounts(asked.investorIds()), view.rejections()::ofSubscription)));
  }
}
