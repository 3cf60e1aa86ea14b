package io.rebalancer.store;

import io.rebalancer.book.investor.InvestorState;
import io.rebalancer.book.investor.InvestorVersions;
import io.rebalancer.book.investor.SubscriptionVersion;
import io.rebalancer.book.ledger.Ledger;
import io.rebalancer.book.ledger.LedgerPosition;
import io.rebalancer.book.ledger.OpeningBalance;
import io.rebalancer.json.StoredJson;
import io.rebalancer.json.SubscriptionJson;

/** An investor's subscriptions. Terms are kept as the public document, which stays readable too. */
final class InvestorFormat {
  private InvestorFormat() {}

  static Encoder write(Encoder out, InvestorState state) {
    InvestorVersions progress = state.progress();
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
        new InvestorVersions(
            in.whole(), in.whole(), in.whole(), in.optional(Decoder::text), in.whole(), in.whole()),
        in.version() < 2 ? 0 : in.whole(),
        in.version() >= 2 && in.flag());
  }

  private static void writeSubmission(Encoder out, SubscriptionVersion submission) {
    out.whole(submission.number())
        .whole(submission.timestamp())
        .block(SubscriptionJson.write(submission.terms()))
        .optional(submission.opening(), InvestorFormat::writeOpening);
    SourceRecordFormat.write(out, submission.origin()).text(submission.validation().name());
  }

  private static SubscriptionVersion readSubmission(Decoder in) {
    return new SubscriptionVersion(
        in.whole(),
        in.whole(),
        StoredJson.subscription(in.block()),
        in.optional(InvestorFormat::readOpening),
        SourceRecordFormat.read(in),
        SubscriptionVersion.ValidationStatus.valueOf(in.text()));
  }

  private static void writeOpening(Encoder out, OpeningBalance opening) {
    out.decimal(opening.ledger().cash())
        .list(opening.ledger().stakes(), InvestorFormat::writeStake)
        .whole(opening.asOf())
        .list(
            opening.firstPrices(), (to, price) -> to.text(price.symbol()).whole(price.timestamp()))
        .flag(opening.ownDate())
        .whole(opening.sentAt());
  }

  private static OpeningBalance readOpening(Decoder in) {
    return new OpeningBalance(
        new Ledger(in.decimal(), in.list(InvestorFormat::readStake)),
        in.whole(),
        in.list(from -> new OpeningBalance.FirstPrice(from.name(), from.whole())),
        in.version() < 2 || in.flag(),
        in.version() < 2 ? Long.MIN_VALUE : in.whole());
  }

  private static void writeStake(Encoder out, LedgerPosition stake) {
    out.text(stake.symbol())
        .decimal(stake.shares())
        .optional(stake.basis(), Encoder::decimal)
        .whole(stake.datedAt());
  }

  private static LedgerPosition readStake(Decoder in) {
    return new LedgerPosition(in.name(), in.decimal(), in.optional(Decoder::decimal), in.whole());
  }
}
