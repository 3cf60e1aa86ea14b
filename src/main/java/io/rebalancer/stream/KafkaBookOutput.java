package io.rebalancer.stream;

import io.rebalancer.book.Book;
import io.rebalancer.book.BookOutput;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.book.investor.InvestorState;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.book.state.StateEntry;
import io.rebalancer.json.AllocationJson;
import io.rebalancer.json.MarketJson;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Market;
import io.rebalancer.model.Status;
import io.rebalancer.store.StateCodec;
import io.rebalancer.store.ViewCodec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts what a book says on the topics and in its store. */
final class KafkaBookOutput implements BookOutput {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaBookOutput.class);

  /** Fills add holdings to a subscription, and its view spells them out at greater length. */
  private static final long ACCOUNT_GROWTH = 4;

  private final RecordForwarder outbox;
  private final RecordLimit limit;
  private final Topics topics;
  private final KeyValueStore<String, byte[]> store;
  private final Map<String, Long> quoteRevisions = new HashMap<>();

  /** All books know the same of markets and prices, so only the first one tells. */
  private final boolean speaksForAll;

  KafkaBookOutput(RecordForwarder outbox, KeyValueStore<String, byte[]> store, RecordLimit limit) {
    this.outbox = outbox;
    this.limit = limit;
    this.topics = outbox.topics();
    this.store = store;
    this.speaksForAll = outbox.context().taskId().partition() == 0;
  }

  @Override
  public void allocation(Allocation allocation, long dueSince) {
    outbox.send(topics.allocations(), allocation.investorId(), written(allocation));
    outbox.statistics().published.increment();
    if (dueSince >= 0) {
      outbox.statistics().answeredAfter(Math.max(0, System.currentTimeMillis() - dueSince));
    }
  }

  /** A throw here would come again after every restart, and stop the whole book for good. */
  private byte[] written(Allocation allocation) {
    try {
      return AllocationJson.write(allocation);
    } catch (RuntimeException unwritable) {
      failed(allocation.investorId(), unwritable);
      return AllocationJson.write(
          new Allocation(
              allocation.investorId(),
              allocation.marketId(),
              Status.UNKNOWN,
              allocation.stamp(),
              null,
              List.of(),
              List.of(),
              null,
              List.of(),
              null,
              new Diagnosis("The answer could not be written, and the cause is in the log."),
              allocation.warnings()));
    }
  }

  @Override
  public void unsubscribed(String investorId) {
    outbox.send(topics.allocations(), investorId, null);
  }

  @Override
  public void rejected(SourceRecord origin, String error) {
    outbox.reject(origin, error);
  }

  @Override
  public void priceRefused(SourceRecord origin, String error) {
    if (speaksForAll) {
      outbox.reject(origin, error);
    }
  }

  @Override
  public void market(String marketId, @Nullable Market market) {
    if (speaksForAll) {
      outbox.send(
          topics.acceptedMarkets(), marketId, market == null ? null : MarketJson.write(market));
      quoteRevisions.remove(marketId);
      if (market == null) {
        outbox.send(topics.quotes(), marketId, null);
      }
    }
  }

  @Override
  public void account(String investorId, @Nullable AccountView view) {
    outbox.send(topics.accounts(), investorId, view == null ? null : ViewCodec.encode(view));
  }

  @Override
  public void store(String key, @Nullable StateEntry value) {
    store.put(key, value == null ? null : StateCodec.encode(value));
  }

  @Override
  public void requireRoom(InvestorState state) {
    limit.require(ACCOUNT_GROWTH * StateCodec.encode(state).length);
  }

  @Override
  public void failed(String investorId, Throwable cause) {
    LOG.error("The work for investor {} failed.", investorId, cause);
  }

  @Override
  public void damaged(String key, String error) {
    LOG.error("{} The key is {} in {}.", error, key, topics.changelog());
    int partition = outbox.context().taskId().partition();
    outbox.reject(new SourceRecord(topics.changelog(), partition, -1, key, null, false, -1), error);
  }

  /** Publishes the quotes of each market whose prices have changed since the last call. */
  void showQuotes(Book book) {
    if (!speaksForAll) {
      return;
    }
    for (String marketId : book.marketIds()) {
      MarketQuotes quotes = book.quotes(marketId);
      if (quotes != null
          && !Long.valueOf(quotes.revision())
              .equals(quoteRevisions.put(marketId, quotes.revision()))) {
        outbox.send(topics.quotes(), marketId, ViewCodec.encode(quotes));
      }
    }
  }
}
