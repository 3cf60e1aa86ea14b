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
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Brokers' files beside the ledger. Neither route stores anything. */
@Controller("/api/v1/imports")
@Consumes(MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class ImportsController {
  private static final long TURN_SECONDS = 30;

  /** A preview may take a hundred megabytes of heap, so they run one at a time. */
  private final Semaphore turn = new Semaphore(1, true);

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
    return bodies.use(
        request, body -> inTurn(() -> Json.write(previewOf(ImportRequest.read(body)))));
  }

  private byte[] inTurn(Supplier<byte[]> work) {
    try {
      if (!turn.tryAcquire(TURN_SECONDS, TimeUnit.SECONDS)) {
        throw ApiException.busy("Other files are being compared. Try again shortly.");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw ApiException.unavailable("The service is stopping.");
    }
    try {
      return work.get();
    } finally {
      turn.release();
    }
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
