package io.rebalancer.web;

import io.micronaut.context.annotation.Context;
import io.rebalancer.stream.StreamsRuntime;
import io.rebalancer.stream.Topics;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.view.ClusterLoad;
import io.rebalancer.web.view.ClusterView;
import io.rebalancer.web.view.LoadReport;

/** Refuses models, and keeps those on the topic from the books, while they cannot be used. */
@Context
final class ModelsSwitch {
  private final StreamsRuntime runtime;
  private final Topics topics;
  private final ClusterLoad load;

  ModelsSwitch(StreamsRuntime runtime, Topics topics, ClusterView view) {
    this.runtime = runtime;
    this.topics = topics;
    load = view.load();
    runtime.holdModelsWhile(() -> seesOlderInstance() || !knowsWhoRunsEachBook());
  }

  /** Checks a write that uses models. The field is the one that an error names. */
  void check(String field) {
    runtime.optionalTopics().orElseThrow(OrdersSwitch::starting).requireModels(topics, field);
    if (seesOlderInstance()) {
      throw ApiException.unavailable(
          "An instance of an earlier release is running. Models can be used once every instance is"
              + " upgraded.");
    }
  }

  private boolean seesOlderInstance() {
    return load.hasInstanceOlderThan(LoadReport.FIRST_WITH_MODELS);
  }

  /** An instance that has just started has not heard from the others yet. */
  private boolean knowsWhoRunsEachBook() {
    return load.hasHeardFromAll() || runtime.assignedBooks().size() == runtime.books();
  }
}
