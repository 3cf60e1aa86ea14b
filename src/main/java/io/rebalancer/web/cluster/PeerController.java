package io.rebalancer.web.cluster;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.stream.StreamsRuntime;
import io.rebalancer.web.desk.DeskIndex;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.RequestBodies;
import io.rebalancer.web.view.ClusterView;
import java.util.Set;

/**
 * The private routes that instances call on each other. They answer from this instance's view alone
 * and never ask a third, so a request cannot loop.
 */
@Controller(PeerController.PATH)
@Consumes(MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class PeerController {
  static final String PATH = "/cluster/v1";

  record Question(Set<Integer> books, BookQuery<?> query) {}

  private final ClusterView view;
  private final DeskIndex desk;
  private final StreamsRuntime runtime;
  private final PeerKeys keys;
  private final RequestBodies bodies;

  PeerController(
      ClusterView view,
      DeskIndex desk,
      StreamsRuntime runtime,
      PeerKeys keys,
      RequestBodies bodies) {
    this.view = view;
    this.desk = desk;
    this.runtime = runtime;
    this.keys = keys;
    this.bodies = bodies;
  }

  @Post("/status")
  byte[] status(HttpRequest<?> request) {
    requireKey(request);
    return Json.write(ViewStatus.of(runtime.assignedBooks(), view.books()));
  }

  @Post("/query")
  byte[] query(HttpRequest<?> request) {
    requireKey(request);
    Question question = bodies.use(request, body -> Json.read(body, Question.class));
    return Json.write(
        question.query().run(LocalBooks.of(view, desk, question.books(), runtime.books())));
  }

  private void requireKey(HttpRequest<?> request) {
    if (!keys.isOwnKey(request.getHeaders().get(PeerKeys.HEADER))) {
      throw ApiException.forbidden("This route is only for the other instances of this service.");
    }
  }
}
