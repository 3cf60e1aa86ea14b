package io.rebalancer.web.desk;

import io.rebalancer.model.Status;
import io.rebalancer.web.view.AllocationSummary.Figure;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An account at current prices. A figure that is absent is NaN.
 *
 * @param attention the most serious first
 */
public record AccountRow(
    String investorId,
    String marketId,
    @Nullable String modelId,
    @Nullable String currency,
    Status status,
    TradingStage stage,
    boolean hasBenchmark,
    @Figure double value,
    @Figure double cash,
    @Figure double drift,
    List<Attention> attention) {

  /** One reason why an account needs a person, with a sentence for that person. */
  public record Attention(AttentionReason reason, String message) {}
}
