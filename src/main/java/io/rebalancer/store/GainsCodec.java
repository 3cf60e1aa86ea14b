package io.rebalancer.store;

import io.rebalancer.book.ledger.GainsPage;
import io.rebalancer.book.ledger.RealisedGain;
import io.rebalancer.book.ledger.Restatement;
import io.rebalancer.model.Term;

/**
 * Encodes and decodes the pages of realised gains. They share the accounts topic, so that a
 * deployment needs no further topic or right, and go to the partition of their investor.
 */
public final class GainsCodec {
  /** No subscription is accepted whose {@code investorId} starts with this. */
  public static final String KEY_PREFIX = "\0gains/";

  private GainsCodec() {}

  public static String key(String investorId, GainsPage page) {
    return KEY_PREFIX + page.key() + "/" + investorId;
  }

  public static boolean isKey(String key) {
    return key.startsWith(KEY_PREFIX);
  }

  /** The investor of any key in the accounts or allocations topic. */
  public static String investorOf(String key) {
    return isKey(key) ? key.substring(key.indexOf('/', KEY_PREFIX.length()) + 1) : key;
  }

  public static byte[] encode(GainsPage page) {
    return new Encoder(ValueKind.GAINS_PAGE)
        .text(page.entry())
        .varLong(page.index())
        .varLong(page.timestamp())
        .varLong(page.rank())
        .list(page.gains(), GainsCodec::writeGain)
        .list(page.restatements(), GainsCodec::writeRestatement)
        .toBytes();
  }

  public static GainsPage decode(byte[] bytes) {
    return Decoder.read(
        bytes,
        in ->
            new GainsPage(
                in.expect(ValueKind.GAINS_PAGE).text(),
                (int) in.varLong(),
                in.varLong(),
                in.varLong(),
                in.list(GainsCodec::readGain),
                in.list(GainsCodec::readRestatement)));
  }

  private static void writeGain(Encoder out, RealisedGain gain) {
    out.text(gain.symbol())
        .text(gain.lotId())
        .text(gain.activityId())
        .optional(gain.acquired(), Encoder::date)
        .date(gain.sold())
        .decimal(gain.shares())
        .decimal(gain.proceeds())
        .decimal(gain.basis())
        .decimal(gain.disallowedLoss())
        .text(gain.term().name());
  }

  private static RealisedGain readGain(Decoder in) {
    return new RealisedGain(
        in.name(),
        in.text(),
        in.text(),
        in.optional(Decoder::date),
        in.date(),
        in.decimal(),
        in.decimal(),
        in.decimal(),
        in.decimal(),
        Term.valueOf(in.text()));
  }

  private static void writeRestatement(Encoder out, Restatement each) {
    out.optional(each.activityId(), Encoder::text)
        .optional(each.lotId(), Encoder::text)
        .time(each.sold())
        .decimal(each.disallowedLoss());
  }

  private static Restatement readRestatement(Decoder in) {
    return new Restatement(
        in.optional(Decoder::text), in.optional(Decoder::text), in.time(), in.decimal());
  }
}
