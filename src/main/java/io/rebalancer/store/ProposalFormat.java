package io.rebalancer.store;

import io.rebalancer.book.order.DecisionCause;
import io.rebalancer.book.order.Proposal;
import io.rebalancer.book.order.Proposal.ProposalBasis;
import io.rebalancer.json.AllocationJson;
import io.rebalancer.json.StoredJson;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The stored form of a {@link Proposal}. Its allocation is the published JSON. */
final class ProposalFormat {
  private ProposalFormat() {}

  static void write(Encoder out, Proposal proposal) {
    ProposalBasis basis = proposal.basis();
    DecisionCause cause = proposal.cause();
    out.block(AllocationJson.write(proposal.allocation())).varLong(proposal.publishedAt());
    out.varLong(basis.accountVersion())
        .varLong(basis.termsRevision())
        .text(basis.marketVersion())
        .varLong(basis.newestSplitAt());
    out.list(proposal.prices(), Encoder::compactDouble)
        .list(
            List.copyOf(proposal.rates().entrySet()),
            (to, rate) -> to.text(rate.getKey()).compactDouble(rate.getValue()))
        .date(proposal.date())
        .list(proposal.frozen(), Encoder::text);
    out.text(cause.type().name())
        .optional(cause.activityId(), Encoder::text)
        .text(cause.topic())
        .varLong(cause.partition())
        .varLong(cause.offset())
        .varLong(cause.timestamp());
  }

  static Proposal read(Decoder in) {
    return new Proposal(
        StoredJson.allocation(in.block()),
        in.varLong(),
        new ProposalBasis(in.varLong(), in.varLong(), in.name(), in.varLong()),
        in.list(Decoder::compactDouble),
        readRates(in),
        in.date(),
        in.list(Decoder::text),
        new DecisionCause(
            DecisionCause.CauseType.valueOf(in.text()),
            in.optional(Decoder::text),
            in.text(),
            (int) in.varLong(),
            in.varLong(),
            in.varLong()));
  }

  private static Map<String, Double> readRates(Decoder in) {
    Map<String, Double> rates = new LinkedHashMap<>();
    for (int left = in.count(); left > 0; left--) {
      rates.put(in.text(), in.compactDouble());
    }
    return rates;
  }
}
