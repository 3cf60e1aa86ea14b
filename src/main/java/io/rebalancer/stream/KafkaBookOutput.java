package io.rebalancer.stream;

import io.rebalancer.book.Book;
import io.rebalancer.book.BookOutput;
import io.rebalancer.book.decision.AllocationPublisher;
import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.event.OrderEnd;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.book.investor.InvestorState;
import io.rebalancer.book.investor.ModelState;
import io.rebalancer.book.investor.SubscriptionVersion;
import io.rebalancer.book.ledger.GainsPage;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.book.market.PauseState;
import io.rebalancer.book.order.ApprovalResult;
import io.rebalancer.book.order.OrderBatch;
import io.rebalancer.book.order.OrderOutcome;
import io.rebalancer.book.order.OrderStanding;
import io.rebalancer.book.state.StateEntry;
import io.rebalancer.json.AllocationJson;
import io.rebalancer.json.MarketJson;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import io.rebalancer.store.GainsCodec;
import io.rebalancer.store.ModelView;
import io.rebalancer.store.PauseView;
import io.rebalancer.store.StateCodec;
import io.rebalancer.store.ViewCodec;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends a book's output to the topics and to its state store. */
final class KafkaBookOutput implements BookOutput {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaBookOutput.class);

  /** Headroom on the stored size: fills add holdings, and the accounts topic holds them as JSON. */
  private static final long ACCOUNT_GROWTH = 4;

  /** Lots are most of an account that has them, and a separate check covers their JSON. */
  private static final long LOTS_GROWTH = 2;

  private final RecordForwarder forwarder;
  private final RecordLimit limit;
  private final Topics topics;
  private final KeyValueStore<String, byte[]> store;
  private final KafkaOrderOutput orders;
  private final BookReplier replier;
  private final Function<String, OrderStanding> orderStandings;
  private final KafkaRecordOutput record;
  private final MarketVersions marketVersions = new MarketVersions();
  private final Map<String, Long> quoteRevisions = new HashMap<>();

  /**
   * All books have the same markets, models and prices, so only that of partition 0 publishes them.
   */
  private final boolean isFirstBook;

  /** Who sent the record that is being applied. Null between records, or if it names nobody. */
  private @Nullable String user;

  KafkaBookOutput(
      RecordForwarder forwarder,
      KeyValueStore<String, byte[]> store,
      TopicSetup.TopicLayout layout,
      BookReplier replier,
      Function<String, OrderStanding> orderStandings) {
    this.orderStandings = orderStandings;
    this.replier = replier;
    this.forwarder = forwarder;
    this.limit = layout.limit();
    this.orders = new KafkaOrderOutput(forwarder, layout);
    this.record = new KafkaRecordOutput(forwarder, layout, marketVersions);
    this.topics = forwarder.topics();
    this.store = store;
    this.isFirstBook = forwarder.context().taskId().partition() == 0;
  }

  void setUser(@Nullable String user) {
    this.user = user;
  }

  @Override
  public void allocation(Allocation allocation, long dueSince) {
    String id = allocation.investorId();
    forwarder.sendWith(
        OrderStandingHeader.of(orderStandings.apply(id)),
        topics.allocations(),
        id,
        toJson(allocation));
    forwarder.statistics().published.increment();
    if (dueSince >= 0) {
      forwarder.statistics().recordLatency(Math.max(0, System.currentTimeMillis() - dueSince));
    }
  }

  /** An exception here would recur after every restart, and so stop the whole book. */
  private byte[] toJson(Allocation allocation) {
    try {
      byte[] json = AllocationJson.write(allocation);
      limit.check(json.length);
      return json;
    } catch (RuntimeException unwritable) {
      failed(allocation.investorId(), unwritable);
      String reason = "The answer could not be written, and the cause is in the log.";
      return AllocationJson.write(
          AllocationPublisher.unknown(allocation.investorId(), allocation.marketId(), reason)
              .stamped(allocation.stamp(), allocation.warnings()));
    }
  }

  @Override
  public void unsubscribed(String investorId) {
    forwarder.send(topics.allocations(), investorId, null);
  }

  @Override
  public void rejected(SourceRecord source, String error) {
    forwarder.reject(source, error);
  }

  @Override
  public void priceRefused(SourceRecord source, String error) {
    if (isFirstBook) {
      forwarder.reject(source, error);
    }
  }

  @Override
  public void market(String marketId, @Nullable Market market) {
    if (isFirstBook) {
      forwarder.send(
          topics.acceptedMarkets(), marketId, market == null ? null : MarketJson.write(market));
      quoteRevisions.remove(marketId);
      if (market == null) {
        forwarder.send(topics.quotes(), marketId, null);
      }
    }
  }

  @Override
  public void account(String investorId, @Nullable AccountView view) {
    byte[] value = view == null ? null : ViewCodec.encode(view);
    try {
      limit.check(value == null ? 0 : value.length);
      forwarder.send(topics.accounts(), investorId, value);
    } catch (InvalidInputException tooLarge) {
      // To send it would abort every transaction of the book.
      report(
          topics.accounts(),
          investorId,
          "The account of investor %s is booked and solved, but the API shows an earlier state: its %s"
              .formatted(investorId, tooLarge.getMessage()));
    }
  }

  @Override
  public void gains(String investorId, GainsPage page) {
    forwarder.send(topics.accounts(), GainsCodec.key(investorId, page), GainsCodec.encode(page));
  }

  @Override
  public boolean takesOrders() {
    return orders.hasTopic();
  }

  @Override
  public Allocation asPublished(Allocation allocation, Market market) {
    return orders.asPublished(allocation, market);
  }

  @Override
  public String versionOf(Market market) {
    return marketVersions.of(market);
  }

  @Override
  public void ordersSent(OrderBatch batch) {
    orders.send(batch);
    record.ordersSent(batch);
  }

  @Override
  public void orderEnded(OrderOutcome outcome) {
    record.orderEnded(outcome);
  }

  @Override
  public void endReported(OrderEnd end, SourceRecord source) {
    record.endReported(end, source, user);
  }

  @Override
  public void untrackedEndReported(OrderEnd end, SourceRecord source) {
    record.untrackedEndReported(end, source, user);
  }

  @Override
  public void statusChanged(
      JournalEntry entry, JournalEntry.@Nullable EntryStatus before, @Nullable String orderId) {
    record.statusChanged(entry, before, orderId, user);
  }

  @Override
  public void termsReceived(SubscriptionUpdate update, SourceRecord source) {
    record.termsReceived(update, source, user);
  }

  @Override
  public void termsChecked(SubscriptionVersion version) {
    record.termsChecked(version);
  }

  @Override
  public void termsEnded(Unsubscription end, SourceRecord source) {
    record.termsEnded(end, source, user);
  }

  /** To be called after each event and each step, so that it is in their transaction. */
  void flushRecord() {
    record.flush();
  }

  @Override
  public void approvalAnswered(ApprovalResult result) {
    replier.approvalAnswered(result);
  }

  @Override
  public void paused(MarketPause pause) {
    if (isFirstBook) {
      forwarder.send(topics.quotes(), PauseView.key(pause.marketId()), PauseView.encode(pause));
      record.paused(pause);
    }
  }

  @Override
  public void modelChanged(ModelState state) {
    if (isFirstBook) {
      forwarder.send(topics.quotes(), ModelView.key(state.modelId()), StateCodec.encode(state));
    }
  }

  @Override
  public void modelRefused(SourceRecord source, String error) {
    priceRefused(source, error);
  }

  @Override
  public void store(String key, @Nullable StateEntry value) {
    store.put(key, value == null ? null : StateCodec.encode(value));
  }

  @Override
  public void checkRecordSize(InvestorState state) {
    boolean hasLots =
        state.subscriptions().stream()
            .anyMatch(each -> each.opening() != null && each.opening().ledger().lotCount() > 0);
    limit.check((hasLots ? LOTS_GROWTH : ACCOUNT_GROWTH) * StateCodec.encode(state).length);
  }

  @Override
  public void failed(String investorId, Throwable cause) {
    LOG.error("The work for investor {} failed.", investorId, cause);
  }

  @Override
  public void damaged(String key, String error) {
    LOG.error("{} The key is {} in {}.", error, key, topics.changelog());
    report(topics.changelog(), key, error);
  }

  /** Reports a fault in one of the service's own records. */
  private void report(String topic, String key, String error) {
    int partition = forwarder.context().taskId().partition();
    forwarder.reject(new SourceRecord(topic, partition, -1, key, null, false, -1), error);
  }

  /** For after a restore: the quotes topic may be new, or the repartition command ahead of it. */
  void publishPausesAndModels() {
    try (var pauses = store.prefixScan(PauseState.KEY_PREFIX, new StringSerializer())) {
      pauses.forEachRemaining(stored -> paused(PauseView.decode(stored.value)));
    }
    try (var models = store.prefixScan(ModelState.KEY_PREFIX, new StringSerializer())) {
      models.forEachRemaining(stored -> modelChanged(ModelView.decode(stored.value)));
    }
  }

  /** Publishes the quotes of each market whose prices have changed since the last call. */
  void publishQuotes(Book book) {
    if (!isFirstBook) {
      return;
    }
    for (String marketId : book.marketIds()) {
      MarketQuotes quotes = book.quotes(marketId);
      if (quotes != null
          && !Long.valueOf(quotes.revision())
              .equals(quoteRevisions.put(marketId, quotes.revision()))) {
        forwarder.send(topics.quotes(), marketId, ViewCodec.encode(quotes));
      }
    }
  }
}
