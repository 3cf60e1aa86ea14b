package io.rebalancer.stream;

import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the models topic in no group, and on its own thread, so that no book waits for it. */
final class KafkaModelSource implements ModelSource {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaModelSource.class);

  /** Also how soon an added partition is noticed. */
  private static final Duration POLL = Duration.ofSeconds(2);

  private final KafkaClients clients;
  private final String topic;
  private final BooleanSupplier held;
  private final BlockingQueue<ConsumerRecords<byte[], byte[]>> batches =
      new ArrayBlockingQueue<>(4);
  private final Thread thread = new Thread(this::run, "model-reader");
  private Iterator<ConsumerRecord<byte[], byte[]>> batch = Collections.emptyIterator();
  private volatile @Nullable ServiceException failure;

  private KafkaModelSource(KafkaClients clients, String topic, BooleanSupplier held) {
    this.clients = clients;
    this.topic = topic;
    this.held = held;
  }

  static ModelSource open(KafkaClients clients, String topic, BooleanSupplier held) {
    KafkaModelSource source = new KafkaModelSource(clients, topic, held);
    source.thread.setDaemon(true);
    source.thread.start();
    return source;
  }

  @Override
  public @Nullable ConsumerRecord<byte[], byte[]> next() {
    ServiceException fatal = failure;
    if (fatal != null) {
      throw fatal;
    }
    if (!batch.hasNext() && !batches.isEmpty()) {
      batch = batches.remove().iterator();
    }
    return batch.hasNext() ? batch.next() : null;
  }

  @Override
  public boolean isHeld() {
    return held.getAsBoolean();
  }

  private void run() {
    try {
      while (true) {
        try {
          read();
        } catch (InterruptException | AuthorizationException e) {
          throw e;
        } catch (RuntimeException e) {
          LOG.warn("The topic {} cannot be read for now: {}.", topic, ServiceException.reason(e));
          Thread.sleep(POLL.toMillis());
        }
      }
    } catch (InterruptedException | InterruptException closed) {
      LOG.debug("The topic {} is no longer read here.", topic);
    } catch (AuthorizationException | VirtualMachineError e) {
      failure = new ServiceException("Cannot read the topic " + topic, e);
    }
  }

  /** Starts from the beginning, also after a failure. The relay skips what it has passed on. */
  private void read() throws InterruptedException {
    Map<String, Object> properties = clients.consumer();
    properties.put("isolation.level", "read_committed");
    properties.put("auto.offset.reset", "earliest");
    properties.put("metadata.max.age.ms", POLL.toMillis());
    properties.remove("group.id");
    KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(properties);
    try {
      while (true) {
        Set<TopicPartition> partitions =
            consumer.partitionsFor(topic).stream()
                .map(info -> new TopicPartition(topic, info.partition()))
                .collect(Collectors.toSet());
        if (partitions.isEmpty()) {
          throw new ServiceException("it is missing");
        }
        if (!partitions.equals(consumer.assignment())) {
          consumer.assign(partitions);
        }
        ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
        if (!records.isEmpty()) {
          batches.put(records);
        }
      }
    } finally {
      // An interrupted thread could not close the consumer.
      boolean interrupted = Thread.interrupted();
      consumer.close(CloseOptions.timeout(Duration.ZERO));
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public void close() {
    thread.interrupt();
  }
}
