package io.rebalancer.store;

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
    CauseFormat.write(out, proposal.cause());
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
        CauseFormat.read(in));
  }

  private static Map<String, Double> readRates(Decoder in) {
    Map<String, Double> rates = new LinkedHashMap<>();
    for (int left = in.count(); left > 0; left--) {
      rates.put(in.text(), in.compactDouble());
    }
    return rates;
  }
}
