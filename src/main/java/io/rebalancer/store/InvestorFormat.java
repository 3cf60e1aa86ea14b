package io.rebalancer.store;

import io.rebalancer.book.InvestorState;
import io.rebalancer.book.Ledger;
import io.rebalancer.book.Opening;
import io.rebalancer.book.Progress;
import io.rebalancer.book.Stake;
import io.rebalancer.book.Submission;
import io.rebalancer.json.StoredJson;
import io.rebalancer.json.SubscriptionJson;

/** An investor's subscriptions. Terms are kept as the public document, which stays readable too. */
final class InvestorFormat {
  private InvestorFormat() {}

  static Encoder write(Encoder out, InvestorState state) {
    Progress progress = state.progress();
    return out.text(state.investorId())
        .list(state.submissions(), InvestorFormat::writeSubmission)
        .whole(state.arrivals())
        .whole(state.unsubscribedAt())
        .whole(state.forgottenUpTo())
        .whole(progress.revision())
        .whole(progress.termsRevision())
        .whole(progress.accountVersion())
        .optional(progress.lastActivityId(), Encoder::text)
        .whole(progress.lastFillAt())
        .whole(progress.lastFillReceivedAt())
        .whole(state.reviewedUpTo())
        .flag(state.replaying());
  }

  static InvestorState read(Decoder in) {
    return new InvestorState(
        in.text(),
        in.list(InvestorFormat::readSubmission),
        in.whole(),
        in.whole(),
        in.whole(),
        new Progress(
            in.whole(), in.whole(), in.whole(), in.optional(Decoder::text), in.whole(), in.whole()),
        in.version() < 2 ? 0 : in.whole(),
        in.version() >= 2 && in.flag());
  }

  private static void writeSubmission(Encoder out, Submission submission) {
    out.whole(submission.number())
        .whole(submission.timestamp())
        .block(SubscriptionJson.write(submission.terms()))
        .optional(submission.opening(), InvestorFormat::writeOpening);
    OriginFormat.write(out, submission.origin()).text(submission.verdict().name());
  }

  private static Submission readSubmission(Decoder in) {
    return new Submission(
        in.whole(),
        in.whole(),
        StoredJson.subscription(in.block()),
        in.optional(InvestorFormat::readOpening),
        OriginFormat.read(in),
        Submission.Verdict.valueOf(in.text()));
  }

  private static void writeOpening(Encoder out, Opening opening) {
    out.decimal(opening.ledger().cash())
        .list(opening.ledger().stakes(), InvestorFormat::writeStake)
        .whole(opening.asOf())
        .list(
            opening.firstPrices(), (to, price) -> to.text(price.symbol()).whole(price.timestamp()))
        .flag(opening.ownDate())
        .whole(opening.sentAt());
  }

  private static Opening readOpening(Decoder in) {
    return new Opening(
        new Ledger(in.decimal(), in.list(InvestorFormat::readStake)),
        in.whole(),
        in.list(from -> new Opening.FirstPrice(from.name(), from.whole())),
        in.version() < 2 || in.flag(),
        in.version() < 2 ? Long.MIN_VALUE : in.whole());
  }

  private static void writeStake(Encoder out, Stake stake) {
    out.text(stake.symbol())
        .decimal(stake.shares())
        .optional(stake.basis(), Encoder::decimal)
        .whole(stake.datedAt());
  }

  private static Stake readStake(Decoder in) {
    return new Stake(in.name(), in.decimal(), in.optional(Decoder::decimal), in.whole());
  }
}
