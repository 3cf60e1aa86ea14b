package io.rebalancer.store;

import io.rebalancer.book.investor.InvestorState;
import io.rebalancer.book.investor.InvestorVersions;
import io.rebalancer.book.investor.SubscriptionVersion;
import io.rebalancer.book.ledger.Ledger;
import io.rebalancer.book.ledger.LedgerPosition;
import io.rebalancer.book.ledger.OpeningBalance;
import io.rebalancer.json.StoredJson;
import io.rebalancer.json.SubscriptionJson;

/**
 * The stored form of an {@link InvestorState}. Terms are stored as the subscription's JSON, which
 * later releases read anyway.
 *
 * <p>Version 2 adds {@code lastMarketChange}, {@code replaying}, and the opening balance's {@code
 * explicitDate} and {@code sentAt}.
 */
final class InvestorFormat {
  private InvestorFormat() {}

  static void write(Encoder out, InvestorState state) {
    InvestorVersions versions = state.versions();
    out.text(state.investorId())
        .list(state.subscriptions(), InvestorFormat::writeVersion)
        .whole(state.lastNumber())
        .whole(state.unsubscribedAt())
        .whole(state.expiredUpTo())
        .whole(versions.revision())
        .whole(versions.termsRevision())
        .whole(versions.accountVersion())
        .optional(versions.lastActivityId(), Encoder::text)
        .whole(versions.lastFillAt())
        .whole(versions.lastFillReceivedAt())
        .whole(state.lastMarketChange())
        .flag(state.replaying());
  }

  static InvestorState read(Decoder in) {
    return new InvestorState(
        in.text(),
        in.list(InvestorFormat::readVersion),
        in.whole(),
        in.whole(),
        in.whole(),
        new InvestorVersions(
            in.whole(), in.whole(), in.whole(), in.optional(Decoder::text), in.whole(), in.whole()),
        in.version() < 2 ? 0 : in.whole(),
        in.version() >= 2 && in.flag());
  }

  private static void writeVersion(Encoder out, SubscriptionVersion version) {
    out.whole(version.number())
        .whole(version.timestamp())
        .block(SubscriptionJson.write(version.terms()))
        .optional(version.opening(), InvestorFormat::writeOpening);
    SourceRecordFormat.write(out, version.source()).text(version.validation().name());
  }

  private static SubscriptionVersion readVersion(Decoder in) {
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
        .list(opening.ledger().positions(), InvestorFormat::writePosition)
        .whole(opening.asOf())
        .list(
            opening.firstPrices(), (to, price) -> to.text(price.symbol()).whole(price.timestamp()))
        .flag(opening.explicitDate())
        .whole(opening.sentAt());
  }

  private static OpeningBalance readOpening(Decoder in) {
    return new OpeningBalance(
        new Ledger(in.decimal(), in.list(InvestorFormat::readPosition)),
        in.whole(),
        in.list(from -> new OpeningBalance.FirstPrice(from.name(), from.whole())),
        in.version() < 2 || in.flag(),
        in.version() < 2 ? Long.MIN_VALUE : in.whole());
  }

  private static void writePosition(Encoder out, LedgerPosition position) {
    out.text(position.symbol())
        .decimal(position.shares())
        .optional(position.basis(), Encoder::decimal)
        .whole(position.datedAt());
  }

  private static LedgerPosition readPosition(Decoder in) {
    return new LedgerPosition(in.name(), in.decimal(), in.optional(Decoder::decimal), in.whole());
  }
}
