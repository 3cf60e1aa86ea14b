package io.rebalancer.store;

import io.rebalancer.book.investor.ForgottenIds;
import io.rebalancer.book.investor.GainsTaxHistory;
import io.rebalancer.book.investor.InvestorState;
import io.rebalancer.book.investor.InvestorVersions;
import io.rebalancer.book.investor.ModelLink;
import io.rebalancer.book.investor.SubscriptionVersion;
import io.rebalancer.book.investor.TotalsHistory;
import io.rebalancer.book.ledger.OpeningBalance;
import io.rebalancer.json.StoredJson;
import io.rebalancer.json.SubscriptionJson;
import java.util.List;

/**
 * The stored form of an {@link InvestorState}. Terms are stored as the subscription's JSON, which
 * later releases read anyway.
 *
 * <p>Version 2 adds {@code lastMarketChange}, {@code replaying}, and the opening balance's {@code
 * explicitDate} and {@code sentAt}. Version 3 adds {@code totals}, {@code firstDroppedAccountAt}
 * and {@code year}, and its terms may have an objective and the limits that came with it. Version 4
 * adds all that goes with tax lots, and {@code forgottenIds}. In version 5 the terms may have
 * {@code policy.orders}. Version 6 adds the link to a model.
 */
final class InvestorFormat {
  private InvestorFormat() {}

  static void write(Encoder out, InvestorState state) {
    InvestorVersions versions = state.versions();
    out.text(state.investorId())
        .list(state.subscriptions(), InvestorFormat::writeVersion)
        .varLong(state.lastNumber())
        .varLong(state.unsubscribedAt())
        .varLong(state.expiredUpTo())
        .varLong(versions.revision())
        .varLong(versions.termsRevision())
        .varLong(versions.accountVersion())
        .optional(versions.lastActivityId(), Encoder::text)
        .varLong(versions.lastFillAt())
        .varLong(versions.lastFillReceivedAt())
        .varLong(state.lastMarketChange())
        .flag(state.replaying());
    TotalsFormat.write(out, state.totals());
    out.varLong(state.firstDroppedAccountAt()).varLong(state.year());
    GainsTaxFormat.write(out, state.droppedGainsTax())
        .list(
            state.forgottenIds().checksums().boxed().toList(),
            (to, checksum) -> to.varLong(checksum));
  }

  static InvestorState read(Decoder in) {
    return new InvestorState(
        in.text(),
        in.list(InvestorFormat::readVersion),
        in.varLong(),
        in.varLong(),
        in.varLong(),
        new InvestorVersions(
            in.varLong(),
            in.varLong(),
            in.varLong(),
            in.optional(Decoder::text),
            in.varLong(),
            in.varLong()),
        in.version() < 2 ? 0 : in.varLong(),
        in.version() >= 2 && in.flag(),
        in.version() < 3 ? TotalsHistory.EMPTY : TotalsFormat.read(in),
        in.version() < 3 ? InvestorState.NEVER : in.varLong(),
        in.version() < 3 ? InvestorState.NO_YEAR : (int) in.varLong(),
        in.version() < 4 ? GainsTaxHistory.EMPTY : GainsTaxFormat.read(in),
        in.version() < 4
            ? ForgottenIds.NONE
            : new ForgottenIds(in.list(Decoder::varLong).stream().mapToInt(Long::intValue)));
  }

  private static void writeVersion(Encoder out, SubscriptionVersion version) {
    out.varLong(version.number())
        .varLong(version.timestamp())
        .block(SubscriptionJson.write(version.terms()))
        .optional(version.opening(), InvestorFormat::writeOpening);
    SourceRecordFormat.write(out, version.source())
        .text(version.validation().name())
        .optional(version.link(), InvestorFormat::writeLink);
  }

  private static void writeLink(Encoder out, ModelLink link) {
    ModelFormat.writeOwnTerms(out, link.ownTerms());
    out.optional(link.fault(), Encoder::text);
    GainsTaxFormat.write(out, link.gainsTax());
  }

  private static ModelLink readLink(Decoder in) {
    return new ModelLink(
        ModelFormat.readOwnTerms(in), in.optional(Decoder::text), GainsTaxFormat.read(in));
  }

  private static SubscriptionVersion readVersion(Decoder in) {
    return new SubscriptionVersion(
        in.varLong(),
        in.varLong(),
        StoredJson.subscription(in.block()),
        in.optional(InvestorFormat::readOpening),
        SourceRecordFormat.read(in),
        SubscriptionVersion.ValidationStatus.valueOf(in.text()),
        in.version() < 6 ? null : in.optional(InvestorFormat::readLink));
  }

  private static void writeOpening(Encoder out, OpeningBalance opening) {
    LedgerFormat.write(out, opening.ledger())
        .varLong(opening.asOf())
        .list(
            opening.firstPrices(),
            (to, price) ->
                to.text(price.symbol())
                    .varLong(price.timestamp())
                    .list(price.lotIds(), Encoder::text))
        .flag(opening.explicitDate())
        .varLong(opening.sentAt())
        .flag(opening.statesLosses());
  }

  private static OpeningBalance readOpening(Decoder in) {
    return new OpeningBalance(
        LedgerFormat.read(in),
        in.varLong(),
        in.list(
            from ->
                new OpeningBalance.FirstPrice(
                    from.name(),
                    from.varLong(),
                    from.version() < 4 ? List.of() : from.list(Decoder::text))),
        in.version() < 2 || in.flag(),
        in.version() < 2 ? Long.MIN_VALUE : in.varLong(),
        in.version() >= 4 && in.flag());
  }
}
