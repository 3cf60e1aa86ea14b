package io.rebalancer.store;

import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.investor.InvestorState;
import io.rebalancer.book.investor.MarketChange;
import io.rebalancer.book.investor.ModelState;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.market.MarketState;
import io.rebalancer.book.market.PauseState;
import io.rebalancer.book.market.SymbolState;
import io.rebalancer.book.order.InvestorOrders;
import io.rebalancer.book.order.Proposal;
import io.rebalancer.book.state.StateEntry;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Encodes and decodes the values of a book's state store. */
public final class StateCodec {
  private record EntryFormat<T extends StateEntry>(
      ValueKind kind, Class<T> type, BiConsumer<Encoder, T> writer, Function<Decoder, T> reader) {
    byte[] encode(StateEntry value) {
      Encoder out = new Encoder(kind);
      writer.accept(out, type.cast(value));
      return out.toBytes();
    }
  }

  /** The most frequently written come first. */
  private static final List<EntryFormat<?>> FORMATS =
      List.of(
          new EntryFormat<>(
              ValueKind.DECISION, DecisionState.class, DecisionFormat::write, DecisionFormat::read),
          new EntryFormat<>(
              ValueKind.SYMBOL, SymbolState.class, SymbolFormat::write, SymbolFormat::read),
          new EntryFormat<>(
              ValueKind.JOURNAL_ENTRY,
              JournalEntry.class,
              JournalFormat::write,
              JournalFormat::read),
          new EntryFormat<>(
              ValueKind.INVESTOR, InvestorState.class, InvestorFormat::write, InvestorFormat::read),
          new EntryFormat<>(
              ValueKind.MARKET_CHANGE,
              MarketChange.class,
              MarketChangeFormat::write,
              MarketChangeFormat::read),
          new EntryFormat<>(
              ValueKind.MARKET, MarketState.class, MarketFormat::write, MarketFormat::read),
          new EntryFormat<>(
              ValueKind.ORDERS, InvestorOrders.class, OrdersFormat::write, OrdersFormat::read),
          new EntryFormat<>(
              ValueKind.PROPOSAL, Proposal.class, ProposalFormat::write, ProposalFormat::read),
          new EntryFormat<>(
              ValueKind.MODEL, ModelState.class, ModelFormat::write, ModelFormat::read),
          new EntryFormat<>(
              ValueKind.PAUSE,
              PauseState.class,
              (out, state) -> PauseFormat.write(out, state.pause()),
              in -> new PauseState(PauseFormat.read(in))));

  private StateCodec() {}

  public static byte[] encode(StateEntry value) {
    for (EntryFormat<?> format : FORMATS) {
      if (format.type().isInstance(value)) {
        return format.encode(value);
      }
    }
    throw new IllegalArgumentException("There is no stored format for " + value.getClass());
  }

  /**
   * Decodes a value in any format version up to this release's.
   *
   * @throws IllegalStateException if it is damaged
   * @throws LaterFormatException if a later release wrote it
   */
  public static StateEntry decode(byte[] bytes) {
    return Decoder.read(bytes, StateCodec::read);
  }

  private static StateEntry read(Decoder in) {
    int tag = in.octet();
    for (EntryFormat<?> format : FORMATS) {
      if (format.kind().tag == tag) {
        return format.reader().apply(in);
      }
    }
    throw Decoder.unknownKind(tag);
  }
}
