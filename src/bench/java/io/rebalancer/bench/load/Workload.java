package io.rebalancer.bench.load;

import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.util.Map;

/** A market, its prices step by step, and any number of investors, no two alike. */
public interface Workload {
  Market market();

  /** The prices after any number of steps. */
  Map<String, Double> prices(int step);

  /** An investor as it stands at step 0. Its id is its index, and each call gives the same. */
  Subscription investor(int index);

  default Problem problem(int investor, int step) {
    return Problem.of(market(), prices(step), investor(investor));
  }
}
