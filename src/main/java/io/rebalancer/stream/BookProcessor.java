package io.rebalancer.stream;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.Book;
import io.rebalancer.book.BookSettings;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.investor.InvestorStorage;
import io.rebalancer.book.state.HeapQuota;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.solver.AnswerSource;
import java.time.Duration;
import java.time.InstantSource;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the {@link Book} of one partition of the repartition topic. Processing a record only marks
 * investors as due. A wall-clock punctuator solves for them in short time slices, and between
 * slices the stream thread polls and commits.
 */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init before all else.
final class BookProcessor implements Processor<String, RoutedValue, String, RoutedValue> {
  private static final Logger LOG = LoggerFactory.getLogger(BookProcessor.class);
  private static final long SLICE_NANOS = Duration.ofMillis(5).toNanos();

  private static final long RESTORE_SLICE_NANOS = Duration.ofMillis(50).toNanos();

  /** A slice runs at least this often, however many polled records are waiting. */
  private static final long MAX_SLICE_GAP_NANOS = Duration.ofMillis(200).toNanos();

  private static final Duration BUSY_PERIOD = Duration.ofMillis(1);

  /** Every punctuation causes a commit, so an idle book is punctuated only this often. */
  private static final Duration IDLE_PERIOD = Duration.ofMillis(500);

  private static final HeapQuota HEAP_QUOTA = HeapQuota.ofThisProcess();

  private final Topics topics;
  private final TopicSetup.TopicLayout layout;
  private final BookSettings settings;
  private final Statistics statistics;
  private final DataLossHandler dataLoss;
  private final Supplier<ModelSource> models;
  private final WireOutput wireOutput;

  private ProcessorContext<String, RoutedValue> context;
  private PollPacer pacer;
  private TopicPartition input;
  private KafkaBookOutput output;
  private BookReplier replier;
  private StoreReader reader;
  private ReadPositions positions;
  private ActivityHolds holds;
  private IdempotencyKeys idempotencyKeys;
  private @Nullable Book book;
  private @Nullable BookLoader loader;
  private @Nullable ModelRelay relay;
  private @Nullable Cancellable slicePunctuator;
  private long lastSlice;
  private final Map<AnswerSource, Long> reportedAnswers = new EnumMap<>(AnswerSource.class);
  private long reportedBacklog;

  BookProcessor(
      Topics topics,
      TopicSetup.TopicLayout layout,
      BookSettings settings,
      Statistics statistics,
      DataLossHandler dataLoss,
      Supplier<ModelSource> models,
      WireOutput wireOutput) {
    this.models = models;
    this.layout = layout;
    this.topics = topics;
    this.settings = settings;
    this.statistics = statistics;
    this.dataLoss = dataLoss;
    this.wireOutput = wireOutput;
  }

  /**
   * Also called after an aborted transaction, when the state store is back at the last commit. The
   * book is restored in slices, since the thread's other tasks may have a transaction open that
   * could time out.
   */
  @Override
  public void init(ProcessorContext<String, RoutedValue> context) {
    this.context = context;
    pacer = PollPacer.ofThisThread();
    input = new TopicPartition(topics.events(), context.taskId().partition());
    KeyValueStore<String, byte[]> store = context.getStateStore(Topics.STORE);
    RecordForwarder forwarder = new RecordForwarder(context, topics, statistics);
    replier = new BookReplier(forwarder, store);
    output =
        new KafkaBookOutput(
            forwarder, store, layout, replier, id -> requireNonNull(book).orderStanding(id));
    positions = new ReadPositions(store);
    holds = new ActivityHolds(StoredValues.of(store));
    idempotencyKeys = new IdempotencyKeys(store);
    reader = new StoreReader(StoredValues.of(store));
    Book newBook =
        new Book(settings, InstantSource.system(), output, new InvestorStorage(reader, HEAP_QUOTA));
    book = newBook;
    loader = new BookLoader(store, newBook, positions, holds, topics.changelog(), dataLoss);
    pacer.pause(input);
    lastSlice = System.nanoTime();
    context.schedule(
        IDLE_PERIOD,
        PunctuationType.WALL_CLOCK_TIME,
        now -> {
          if (!newBook.isRestoring()) {
            output.publishQuotes(newBook);
          }
          runSlice(newBook);
        });
    scheduleSlices(newBook);
    if (input.partition() == 0 && layout.optional().models()) {
      startRelay(newBook, forwarder);
    }
  }

  private void startRelay(Book newBook, RecordForwarder forwarder) {
    ModelRelay started = new ModelRelay(models.get(), positions, forwarder, layout);
    relay = started;
    context.schedule(
        ModelRelay.PERIOD,
        PunctuationType.WALL_CLOCK_TIME,
        now -> {
          // The store must not change while it is being loaded.
          if (!newBook.isRestoring()) {
            started.run();
          }
        });
  }

  @Override
  public void process(Record<String, RoutedValue> record) {
    pacer.recordProcessed();
    Book openBook = Objects.requireNonNull(book);
    while (openBook.isRestoring()) {
      step(openBook);
    }
    Envelope envelope = Envelope.decode(Objects.requireNonNull(record.value().value()));
    if (envelope.kind().isAboutHold()) {
      holds.apply(envelope, System.currentTimeMillis());
    } else {
      apply(openBook, envelope, record);
    }
    reader.throwIfFailed();
    output.flushRecord();
    updateStatistics(openBook);
    scheduleSlices(openBook);
  }

  private void apply(Book openBook, Envelope envelope, Record<String, RoutedValue> record) {
    applyHolds(openBook);
    boolean broadcast = record.key().equals(IntakeProcessor.EVERY_BOOK);
    SourceRecord source = envelope.source();
    replier.begin(envelope);
    output.setUser(UserHeader.read(record.headers()));
    try {
      // Markets and prices need no read position: if one is read again, the newer one still wins.
      boolean unread = broadcast || !envelope.hasReadPosition() || positions.advanceTo(source);
      if (unread && idempotencyKeys.isFirstWrite(envelope, settings.activityRetention())) {
        openBook.apply(envelope.event(), source);
      }
      replier.finished();
    } catch (KafkaException | ServiceException e) {
      throw e;
    } catch (InvalidInputException e) {
      reject(source, broadcast, Objects.requireNonNull(e.getMessage()));
      replier.refused(Objects.requireNonNull(e.getMessage()));
    } catch (RuntimeException e) {
      // A retry would fail again, and block every other investor of this book.
      LOG.error("Record {} of {} could not be applied.", source.offset(), source.topic(), e);
      reject(source, broadcast, "The record could not be applied, and the cause is in the log.");
    } finally {
      output.setUser(null);
    }
  }

  private void applyHolds(Book openBook) {
    openBook.setActivityDelayed(holds.anyAt(System.currentTimeMillis()));
  }

  private void reject(SourceRecord source, boolean broadcast, String error) {
    if (broadcast) {
      output.priceRefused(source, error);
    } else {
      output.rejected(source, error);
    }
  }

  private void scheduleSlices(Book openBook) {
    if (slicePunctuator == null) {
      slicePunctuator =
          context.schedule(BUSY_PERIOD, PunctuationType.WALL_CLOCK_TIME, now -> runSlice(openBook));
    }
  }

  private void runSlice(Book openBook) {
    long start = System.nanoTime();
    boolean restoring = openBook.isRestoring();
    if (!restoring && pacer.hasUnprocessedRecords() && start - lastSlice < MAX_SLICE_GAP_NANOS) {
      return;
    }
    boolean anyDue = !restoring && openBook.backlog() > 0;
    boolean more;
    do {
      more = step(openBook);
      lastSlice = System.nanoTime();
    } while (more
        && lastSlice - start < (restoring ? RESTORE_SLICE_NANOS : SLICE_NANOS)
        && openBook.isRestoring() == restoring);
    pacer.sliceEnded(more);
    updateStatistics(openBook);
    if (anyDue && pacer.tryEarlyCommit()) {
      context.commit();
    }
    if (more || openBook.isSolvingInBackground()) {
      scheduleSlices(openBook);
    } else if (slicePunctuator != null) {
      slicePunctuator.cancel();
      slicePunctuator = null;
    }
  }

  private boolean step(Book openBook) {
    if (loader != null) {
      if (!loader.next()) {
        closeLoader();
      }
      return true;
    }
    boolean restoring = openBook.isRestoring();
    if (!restoring) {
      if (!wireOutput.writable().isDone()) {
        // A restore publishes no allocation, but any later step may.
        return false;
      }
      applyHolds(openBook);
    }
    boolean more = openBook.step();
    reader.throwIfFailed();
    output.flushRecord();
    if (restoring && !openBook.isRestoring()) {
      pacer.resume(input);
      output.publishPausesAndModels();
    }
    return more;
  }

  private void closeLoader() {
    if (loader != null) {
      loader.close();
      loader = null;
    }
  }

  private void updateStatistics(Book openBook) {
    for (AnswerSource source : AnswerSource.values()) {
      long answers = openBook.answers(source);
      statistics.addAnswers(source, answers - reportedAnswers.getOrDefault(source, 0L));
      reportedAnswers.put(source, answers);
    }
    reportBacklog(openBook.backlog());
    statistics.openOrders.put(this, openBook.openOrders());
  }

  private void reportBacklog(long backlog) {
    statistics.backlog.add(backlog - reportedBacklog);
    pacer.addBacklog(backlog - reportedBacklog);
    reportedBacklog = backlog;
  }

  @Override
  public void close() {
    if (book != null) {
      book.close();
      pacer.forget(input);
    }
    if (relay != null) {
      relay.close();
      relay = null;
    }
    closeLoader();
    book = null;
    slicePunctuator = null;
    reportBacklog(0);
    statistics.openOrders.remove(this);
    reportedAnswers.clear();
  }
}
