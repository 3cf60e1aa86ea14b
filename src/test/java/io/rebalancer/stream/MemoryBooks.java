package io.rebalancer.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.Book;
import io.rebalancer.book.BookOutput;
import io.rebalancer.book.BookSettings;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.book.order.ApprovalResult;
import io.rebalancer.book.order.Order;
import io.rebalancer.book.order.OrderBatch;
import io.rebalancer.book.state.StateEntry;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Market;
import io.rebalancer.store.StateCodec;
import io.rebalancer.store.StoreMetadataCodec;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A service's books and topics in memory, where a test decides how far each book has come. */
final class MemoryBooks implements BookSource, BookSink {
  static final Topics TOPICS = Settings.load().topics();
  private static final String USER = "tess";
  private static final Duration RETENTION = Duration.ofDays(7);

  /** So little work for each event that a split stays pending for some investors. */
  private static final BookSettings SETTINGS = new BookSettings(10_000, null, RETENTION, 2);

  /** The output topics, which outlast a change of the number of books. */
  static final class Outputs {
    final Map<String, List<Allocation>> allocations = new HashMap<>();
    final Map<String, AccountView> accounts = new HashMap<>();
    final List<Order> orders = new ArrayList<>();
    final Map<String, ApprovalResult> approvals = new HashMap<>();
    final List<String> topicsOfReports = new ArrayList<>();
  }

  final List<Partition> partitions;
  final Outputs outputs;
  final Map<String, Long> inputEnds = new HashMap<>();

  MemoryBooks(int books) {
    this(books, new Outputs());
    partitions.forEach(each -> each.values.put(BookLoader.HEADER_KEY, StoreMetadataCodec.header()));
  }

  private MemoryBooks(int books, Outputs outputs) {
    this.outputs = outputs;
    partitions = Stream.generate(Partition::new).limit(books).toList();
  }

  MemoryBooks repartitioned(int books) {
    MemoryBooks next = new MemoryBooks(books, outputs);
    Settings settings = Settings.load();
    var dataLoss = new DataLossHandler(settings, new TopicProducer(new KafkaClients(settings)));
    new BookRedistribution(this, next, books, TOPICS, dataLoss).run(RETENTION);
    return next;
  }

  void offer(String key, Envelope envelope) {
    RebalancerTopology.partitionsFor(key, books())
        .forEach(book -> partitions.get(book).unread.add(Map.entry(key, envelope)));
  }

  void drain() {
    for (Partition partition : partitions) {
      partition.read(partition.unread.size());
      partition.book().drain();
    }
  }

  @Override
  public int books() {
    return partitions.size();
  }

  @Override
  public void readState(int book, BiConsumer<String, byte[]> action) {
    partitions.get(book).values.forEach(action);
  }

  @Override
  public void readUnapplied(int book, Consumer<UnreadRecord> action) {
    partitions
        .get(book)
        .unread
        .forEach(each -> action.accept(new UnreadRecord(each.getKey(), each.getValue(), USER)));
  }

  @Override
  public Map<String, Long> inputEnds() {
    return inputEnds;
  }

  @Override
  public void store(int book, String key, byte[] value) {
    StoredValues.of(partitions.get(book).values).put(key, value);
  }

  @Override
  public void send(String topic, String key, byte[] value, String user) {
    if (topic.equals(TOPICS.events())) {
      assertThat(user).isEqualTo(USER);
      offer(key, Envelope.decode(value));
    } else {
      outputs.topicsOfReports.add(topic);
    }
  }

  /** One book, with its store and its partition of the repartition topic. */
  final class Partition implements BookOutput {
    final Map<String, byte[]> values = new HashMap<>();
    final Deque<Map.Entry<String, Envelope>> unread = new ArrayDeque<>();
    private final ReadPositions positions = new ReadPositions(StoredValues.of(values));
    private final IdempotencyKeys keys = new IdempotencyKeys(StoredValues.of(values));
    private Book book;

    /** The book, which is restored from the store on first use. */
    Book book() {
      if (book == null) {
        var scopes =
            Set.of(StateKeyScope.INVESTOR, StateKeyScope.MARKET, StateKeyScope.PENDING_CHANGE);
        book = new Book(SETTINGS, InstantSource.system(), this);
        book.restore(
            values.keySet().stream()
                .filter(key -> scopes.contains(StateKeyScope.of(key)))
                .map(key -> StateCodec.decode(values.get(key)))
                .toList());
      }
      return book;
    }

    void restart() {
      book = null;
    }

    void read(int records) {
      for (int i = 0; i < records; i++) {
        boolean broadcast = unread.getFirst().getKey().isEmpty();
        Envelope next = unread.removeFirst().getValue();
        if ((broadcast || !next.hasReadPosition() || positions.advanceTo(next.source()))
            && keys.isFirstWrite(next, RETENTION)) {
          book().apply(next.event(), next.source());
        }
      }
    }

    @Override
    public void store(String key, StateEntry value) {
      StoredValues.of(values).put(key, value == null ? null : StateCodec.encode(value));
    }

    @Override
    public void allocation(Allocation allocation, long dueSince) {
      outputs
          .allocations
          .computeIfAbsent(allocation.investorId(), id -> new ArrayList<>())
          .add(allocation);
    }

    @Override
    public void ordersSent(OrderBatch batch) {
      outputs.orders.addAll(batch.orders());
    }

    @Override
    public void approvalAnswered(ApprovalResult result) {
      outputs.approvals.put(result.investorId(), result);
    }

    @Override
    public void account(String investorId, AccountView view) {
      outputs.accounts.put(investorId, view);
    }

    @Override
    public void rejected(SourceRecord source, String error) {
      outputs.topicsOfReports.add(TOPICS.rejections());
    }

    @Override
    public void priceRefused(SourceRecord source, String error) {
      if (partitions.get(0) == this) {
        rejected(source, error);
      }
    }

    @Override
    public void modelRefused(SourceRecord source, String error) {
      priceRefused(source, error);
    }

    @Override
    public void market(String marketId, Market market) {
      if (partitions.get(0) == this) {
        outputs.topicsOfReports.add(TOPICS.acceptedMarkets());
      }
    }
  }
}
