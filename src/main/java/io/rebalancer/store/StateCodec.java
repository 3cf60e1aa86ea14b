package io.rebalancer.store;

import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.investor.InvestorState;
import io.rebalancer.book.investor.MarketChange;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.market.MarketState;
import io.rebalancer.book.market.SymbolState;
import io.rebalancer.book.state.StateEntry;

/** The bytes of a book's state. */
public final class StateCodec {
  private static final char MARKET = 'M';
  static final char SYMBOL = 'S';
  static final char INVESTOR = 'I';
  static final char JOURNAL = 'J';
  private static final char ANSWER = 'A';
  static final char CHANGE = 'C';

  private StateCodec() {}

  public static byte[] encode(StateEntry value) {
    Encoder out;
    if (value instanceof DecisionState answer) {
      out = DecisionFormat.write(new Encoder(ANSWER), answer);
    } else if (value instanceof SymbolState symbol) {
      out = SymbolFormat.write(new Encoder(SYMBOL), symbol);
    } else if (value instanceof JournalEntry entry) {
      out = JournalFormat.write(new Encoder(JOURNAL), entry);
    } else if (value instanceof InvestorState investor) {
      out = InvestorFormat.write(new Encoder(INVESTOR), investor);
    } else if (value instanceof MarketChange change) {
      out =
          new Encoder(CHANGE)
              .whole(change.number())
              .text(change.subject())
              .optional(change.split(), SymbolFormat::writeSplit)
              .whole(change.timestamp());
    } else {
      out = MarketFormat.write(new Encoder(MARKET), (MarketState) value);
    }
    return out.toBytes();
  }

  /**
   * Throws an {@link IllegalStateException} for a value that is damaged, or its subclass {@link
   * LaterFormatException}.
   */
  public static StateEntry decode(byte[] bytes) {
    return Decoder.read(bytes, StateCodec::read);
  }

  private static StateEntry read(Decoder in) {
    int kind = in.octet();
    return switch (kind) {
      case ANSWER -> DecisionFormat.read(in);
      case SYMBOL -> SymbolFormat.read(in);
      case JOURNAL -> JournalFormat.read(in);
      case INVESTOR -> InvestorFormat.read(in);
      case MARKET -> MarketFormat.read(in);
      case CHANGE ->
          new MarketChange(in.whole(), in.text(), in.optional(SymbolFormat::readSplit), in.whole());
      default -> throw Decoder.unknownKind(kind);
    };
  }
}
