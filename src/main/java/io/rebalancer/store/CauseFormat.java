package io.rebalancer.store;

import io.rebalancer.book.order.DecisionCause;

/**
 * The stored form of a {@link DecisionCause}. A change needs new versions of both a proposal and a
 * recorded decision.
 */
final class CauseFormat {
  private CauseFormat() {}

  static Encoder write(Encoder out, DecisionCause cause) {
    return out.text(cause.type().name())
        .optional(cause.activityId(), Encoder::text)
        .text(cause.topic())
        .varLong(cause.partition())
        .varLong(cause.offset())
        .varLong(cause.timestamp());
  }

  static DecisionCause read(Decoder in) {
    return new DecisionCause(
        DecisionCause.CauseType.valueOf(in.text()),
        in.optional(Decoder::text),
        in.text(),
        (int) in.varLong(),
        in.varLong(),
        in.varLong());
  }
}
