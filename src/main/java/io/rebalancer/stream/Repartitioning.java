package io.rebalancer.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.stream.StagingTopic.Step;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * Changes the number of books of a stopped service.
 *
 * <p>Kafka can neither rename a topic nor remove partitions. So the new books are written to a
 * {@link StagingTopic}, and copied back once the changelog and the repartition topic have been
 * created again. At every moment either the old topics or the staging topic have all the state. The
 * service does not start while the staging topic exists, and a later run goes on from the last step
 * that is recorded there.
 */
public final class Repartitioning {
  private final Settings settings;
  private final Topics topics;
  private final KafkaClients clients;
  private final TopicAdmin admin;
  private final GroupLock lock;
  private final StagingTopic staging;
  private final Consumer<String> progress;

  private Repartitioning(
      Settings settings, TopicAdmin admin, GroupLock lock, Consumer<String> progress) {
    this.settings = settings;
    this.admin = admin;
    this.lock = lock;
    this.progress = progress;
    topics = settings.topics();
    clients = new KafkaClients(settings);
    staging = new StagingTopic(clients, admin, topics.staging());
  }

  /**
   * Gives the service this number of books, after finishing any change that was interrupted.
   *
   * @param progress is given a sentence after each step
   */
  public static void run(Settings settings, int books, Consumer<String> progress)
      throws InterruptedException {
    KafkaClients clients = new KafkaClients(settings);
    Topics topics = settings.topics();
    clients.requireBroker();
    try (Admin client = clients.admin()) {
      TopicAdmin admin = new TopicAdmin(client);
      if (admin.find(topics.staging()) == null && admin.find(topics.changelog()) == null) {
        throw new ServiceException(
            "The broker has no topic %s. Check application-id, or for a new service set partitions."
                .formatted(topics.changelog()));
      }
      try (GroupLock lock = new GroupLock(client, settings)) {
        new Repartitioning(settings, admin, lock, progress).changeTo(books);
      }
    } catch (KafkaException e) {
      throw new ServiceException("The change has stopped, and can be run again", e);
    }
  }

  private void changeTo(int books) throws InterruptedException {
    if (staging.exists()) {
      resume();
    }
    if (admin.partitions(topics.changelog()) != books) {
      finish(stage(books), Set.of(Step.STAGED));
    }
  }

  private void resume() {
    // This ends the interrupted run's transaction, which would block the reading.
    newWriter().close();
    Map<Step, RepartitionPlan> finished = staging.finishedSteps();
    RepartitionPlan plan = finished.get(Step.STAGED);
    if (plan == null && admin.find(topics.changelog()) == null) {
      throw new ServiceException(
          "The topic %s is missing, and %s has no complete copy of it: restore a backup."
              .formatted(topics.changelog(), staging.name()));
    }
    // While the old topics are whole, an earlier release may have run on them since the copy.
    if (plan == null || plan.oldEventsId().equals(admin.id(topics.events()))) {
      staging.delete();
      progress.accept("Discarded the copy that an interrupted run had begun.");
    } else {
      progress.accept("Finishing an interrupted change to " + plan.books() + " books.");
      finish(plan, finished.keySet());
    }
  }

  /** Writes the new books to the staging topic. If that fails, the service is left as it was. */
  private RepartitionPlan stage(int books) throws InterruptedException {
    try (TopicProducer reports = new TopicProducer(clients)) {
      DataLossHandler dataLoss = new DataLossHandler(settings, reports);
      checkAsAtStartup(dataLoss);
      RepartitionPlan plan = RepartitionPlan.of(admin, topics, books);
      List.of(topics.changelog(), topics.events()).forEach(admin::requireReplaceable);
      staging.create(plan);
      progress.accept("Created " + staging.name() + ".");
      try {
        admin.requireReplaceable(staging.name());
        copyToStaging(plan, dataLoss);
      } catch (ServiceException refusal) {
        lock.requireHeld();
        staging.delete();
        throw refusal;
      }
      progress.accept("Copied the state to " + staging.name() + ".");
      return plan;
    }
  }

  /** New topics would hide a loss that the service can still detect in the old ones. */
  private void checkAsAtStartup(DataLossHandler dataLoss) throws InterruptedException {
    Set<String> existing = TopicAdmin.result(admin.admin().listTopics().names());
    DataLossCheck check = new DataLossCheck(admin.admin(), clients, topics, dataLoss);
    boolean hasRunBefore = check.run(existing);
    String books = Integer.toString(admin.partitions(topics.changelog()));
    new TopicSetup(settings.with("partitions", books)).ensure(admin.admin(), existing, dataLoss);
    if (hasRunBefore) {
      check.reportRecreatedTopics(existing);
    }
  }

  private void copyToStaging(RepartitionPlan plan, DataLossHandler dataLoss) {
    Duration retention = Duration.ofDays(settings.integer("activity-retention-days", 1, 36_500));
    try (KafkaBookSource source = new KafkaBookSource(clients, admin, topics, lock, dataLoss);
        TransactionalWriter writer = newWriter()) {
      new BookRedistribution(source, staging.sink(writer), plan.books(), topics, dataLoss)
          .run(retention);
      writer.add(staging.finished(Step.STAGED, plan));
      writer.commit();
    }
  }

  private void finish(RepartitionPlan plan, Set<Step> finished) {
    if (!finished.contains(Step.RESTORED)) {
      replaceChangelog(plan);
    }
    if (!finished.contains(Step.SENT)) {
      sendOutgoing(plan);
    }
    staging.delete();
  }

  /** The repartition topic goes first and returns last, since no release starts without it. */
  private void replaceChangelog(RepartitionPlan plan) {
    for (String topic : List.of(topics.events(), topics.changelog())) {
      lock.requireHeld();
      admin.delete(topic);
      progress.accept("Deleted " + topic + ".");
    }
    admin.create(plan.changelog());
    progress.accept("Created " + topics.changelog() + ".");
    try (TransactionalWriter writer = newWriter()) {
      staging.readState(topics.changelog(), writer::add);
      writer.add(staging.finished(Step.RESTORED, plan));
      writer.commit();
    }
    progress.accept("Copied the state to " + topics.changelog() + ".");
  }

  private void sendOutgoing(RepartitionPlan plan) {
    if (admin.partitions(topics.events()) != plan.books()) {
      lock.requireHeld();
      admin.delete(topics.events());
      admin.create(plan.events());
      progress.accept("Created " + topics.events() + ".");
    }
    // A broker that crashes as it deletes a topic can keep the group's offsets in it.
    Map<TopicPartition, OffsetAndMetadata> starts = new HashMap<>();
    admin
        .offsets(topics.events(), OffsetSpec.earliest())
        .forEach((partition, start) -> starts.put(partition, new OffsetAndMetadata(start)));
    try (TransactionalWriter writer = newWriter()) {
      writer.commit(
          producer -> {
            staging.readOutgoing(record -> send(producer, record, plan.books()));
            // It comes last, since the reading above would wait for its transaction to end.
            send(producer, staging.finished(Step.SENT, plan), plan.books());
            producer.sendOffsetsToTransaction(starts, lock.membership());
          });
    }
    progress.accept("Sent the unread records to their new books.");
  }

  /** Chooses partitions as {@link RebalancerTopology} does. */
  @SuppressWarnings("FutureReturnValueIgnored") // The commit fails if a send did.
  private void send(
      Producer<byte[], byte[]> producer, ProducerRecord<byte[], byte[]> record, int books) {
    String topic = record.topic();
    if (topic.equals(topics.events())) {
      int book = RebalancerTopology.bookOf(new String(record.key(), UTF_8), books);
      producer.send(
          new ProducerRecord<>(topic, book, record.key(), record.value(), record.headers()));
    } else if (record.value() == null) {
      producer
          .partitionsFor(topic)
          .forEach(
              each ->
                  producer.send(new ProducerRecord<>(topic, each.partition(), record.key(), null)));
    } else {
      producer.send(record);
    }
  }

  /** Each step closes its own, since a producer can make a broker create a deleted topic again. */
  private TransactionalWriter newWriter() {
    return new TransactionalWriter(clients, topics);
  }
}
