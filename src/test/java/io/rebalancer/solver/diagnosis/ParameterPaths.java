package io.rebalancer.solver.diagnosis;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rebalancer.json.SubscriptionJson;
import io.rebalancer.model.Problem;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Applies a remedy as a user would: by its path in the subscription document. */
final class ParameterPaths {
  private static final ObjectMapper JSON = new ObjectMapper();

  private ParameterPaths() {}

  static Problem set(Problem problem, String path, Double value) {
    try {
      ObjectNode document = document(problem);
      ObjectNode holder = document;
      String[] steps = path.split("\\.", -1);
      for (int i = 0; i < steps.length - 1; i++) {
        holder =
            holder.has(steps[i]) ? (ObjectNode) holder.get(steps[i]) : holder.putObject(steps[i]);
      }
      holder.put(steps[steps.length - 1], value);
      return problem.withSubscription(SubscriptionJson.read(JSON.writeValueAsBytes(document)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static double get(Problem problem, String path) {
    try {
      return document(problem).at("/" + path.replace('.', '/')).doubleValue();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ObjectNode document(Problem problem) throws IOException {
    return (ObjectNode) JSON.readTree(SubscriptionJson.write(problem.subscription()));
  }
}
