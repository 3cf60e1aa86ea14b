package io.rebalancer.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.book.event.Approval;
import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.json.TraderRequestJson;
import io.rebalancer.json.TraderRequestJson.ApprovalRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends approvals and pauses to the books, and matches their replies. These go straight to the
 * repartition topic: a new input topic would change the topology, which instances of two releases
 * share during an upgrade. A reply that fails means that the outcome is not known.
 */
public final class BookRequests {
  private static final Logger LOG = LoggerFactory.getLogger(BookRequests.class);

  /** Long enough for a book to move from an instance that has died. */
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  /** If the instance dies during a pause, the books read nothing newer for this long. */
  private static final int TRANSACTION_TIMEOUT_MILLIS = 10_000;

  private static final int BLOCK_MILLIS = 5_000;

  private final StreamsRuntime runtime;
  private final KafkaClients clients;
  private final TopicProducer producer;
  private final Topics topics;
  private final PendingReplies replies = new PendingReplies();

  public BookRequests(
      StreamsRuntime runtime, KafkaClients clients, TopicProducer producer, Topics topics) {
    this.runtime = runtime;
    this.clients = clients;
    this.producer = producer;
    this.topics = topics;
  }

  /** Takes a committed record of the instances topic whose key has {@link BookReply#KEY_PREFIX}. */
  public void onReply(String key, byte[] value) {
    replies.complete(key, value);
  }

  /** Sends the approvals together, and returns a reply for each. */
  public List<CompletableFuture<BookReply>> approve(
      List<ApprovalRequest> requests, String user, @Nullable String idempotencyKey) {
    List<CompletableFuture<BookReply>> answers = new ArrayList<>();
    for (ApprovalRequest request : requests) {
      // While the broker is down, each further send would block for seconds.
      boolean failing =
          !answers.isEmpty() && answers.get(answers.size() - 1).isCompletedExceptionally();
      answers.add(
          failing ? answers.get(answers.size() - 1) : approve(request, user, idempotencyKey));
    }
    return answers;
  }

  private CompletableFuture<BookReply> approve(
      ApprovalRequest request, String user, @Nullable String idempotencyKey) {
    String investorId = request.investorId();
    String replyId = UUID.randomUUID().toString();
    byte[] document = TraderRequestJson.write(request);
    WriteId write =
        writeId("approval/" + request.sequence() + "/" + investorId, idempotencyKey, document);
    long now = System.currentTimeMillis();
    Approval approval =
        new Approval(
            write == null ? replyId : write.id(),
            investorId,
            request.sequence(),
            UserHeader.printable(user),
            now);
    int book = RebalancerTopology.bookOf(investorId, runtime.books());
    CompletableFuture<BookReply> reply = replies.expect(replyId, book, PATIENCE);
    Envelope envelope =
        Envelope.of(new BookRequest(replyId, approval), source(book, investorId, document, now));
    return producer.send(record(book, investorId, envelope, user)).thenCompose(sent -> reply);
  }

  /** Sends a pause or a resumption to all books or to none, and returns a reply for each book. */
  public List<CompletableFuture<BookReply>> pause(
      MarketPause given, @Nullable String idempotencyKey) {
    MarketPause pause =
        new MarketPause(
            given.marketId(),
            given.paused(),
            UserHeader.printable(given.user()),
            given.reason(),
            given.timestamp());
    BookRequest request = new BookRequest(UUID.randomUUID().toString(), pause);
    byte[] document = TraderRequestJson.write(pause);
    WriteId write = writeId("pause/" + pause.marketId(), idempotencyKey, document);
    long now = System.currentTimeMillis();
    List<CompletableFuture<BookReply>> answers = new ArrayList<>();
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (int book = 0; book < runtime.books(); book++) {
      answers.add(replies.expect(request.replyId(), book, PATIENCE));
      Envelope envelope =
          Envelope.of(request, source(book, pause.marketId(), document, now)).with(write);
      records.add(record(book, IntakeProcessor.EVERY_BOOK, envelope, pause.user()));
    }
    try {
      commit(records);
      return answers;
    } catch (KafkaException e) {
      LOG.warn("Kafka did not confirm a pause or resumption: {}.", ServiceException.reason(e));
      return List.of(CompletableFuture.failedFuture(e));
    }
  }

  /** Pauses are rare, so each has a producer of its own, which also ends a failed transaction. */
  @SuppressWarnings("FutureReturnValueIgnored") // The commit fails if a send did.
  private synchronized void commit(List<ProducerRecord<byte[], byte[]>> records) {
    Map<String, Object> properties = clients.producer();
    properties.put("transactional.id", topics.applicationId() + "-pause-" + runtime.instanceId());
    properties.put("transaction.timeout.ms", TRANSACTION_TIMEOUT_MILLIS);
    properties.put("max.block.ms", BLOCK_MILLIS);
    // Closing the producer waits this long for a broker that hangs.
    properties.put("request.timeout.ms", BLOCK_MILLIS);
    properties.putIfAbsent("retry.backoff.ms", 20);
    Producer<byte[], byte[]> transactional = new KafkaProducer<>(properties);
    try {
      transactional.initTransactions();
      transactional.beginTransaction();
      records.forEach(transactional::send);
      transactional.commitTransaction();
    } finally {
      transactional.close(Duration.ofSeconds(1));
    }
  }

  private @Nullable WriteId writeId(
      String subject, @Nullable String idempotencyKey, byte[] document) {
    return idempotencyKey == null || idempotencyKey.isEmpty()
        ? null
        : WriteId.of(idempotencyKey.getBytes(UTF_8), topics.events(), subject, document);
  }

  /** What a rejection quotes. The offset is not known before the record is sent. */
  private SourceRecord source(int book, String key, byte[] document, long now) {
    return new SourceRecord(
        topics.events(), book, -1, key, new String(document, UTF_8), false, now);
  }

  private ProducerRecord<byte[], byte[]> record(
      int book, String key, Envelope envelope, String user) {
    return new ProducerRecord<>(
        topics.events(), book, key.getBytes(UTF_8), envelope.encode(), UserHeader.of(user));
  }
}
