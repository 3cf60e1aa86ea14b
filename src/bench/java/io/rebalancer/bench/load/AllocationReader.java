package io.rebalancer.bench.load;

import io.rebalancer.model.Status;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Checks that no committed allocation is missing or repeated, and passes each on. */
final class AllocationReader {
  private final int[] sequences;
  private final BitSet unproved;
  private final SimulatedBroker broker;
  private final AccountSample sample;
  private BiConsumer<AllocationHead, byte[]> observer = (head, allocation) -> {};
  private int answered;
  private volatile long count;

  AllocationReader(int accounts, SimulatedBroker broker, AccountSample sample) {
    sequences = new int[accounts];
    unproved = new BitSet(accounts);
    this.broker = broker;
    this.sample = sample;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only this synchronized method writes the count.
  synchronized void accept(ConsumerRecord<byte[], byte[]> record) {
    String id = new String(record.key(), StandardCharsets.UTF_8);
    int investor = Integer.parseInt(id);
    AllocationHead head = AllocationHead.read(record.value());
    if (head.sequence() != ++sequences[investor]) {
      throw new IllegalStateException("Investor " + id + " has a gap or a repeat: " + head);
    }
    observer.accept(head, record.value());
    unproved.set(investor, head.status() == Status.FEASIBLE || head.status() == Status.UNKNOWN);
    sample.published(investor, record.value());
    broker.accept(id, head, record.value());
    answered += head.sequence() == 1 ? 1 : 0;
    count++;
  }

  synchronized void observe(BiConsumer<AllocationHead, byte[]> newObserver) {
    observer = newObserver;
  }

  /** The number of accounts that have an allocation. */
  synchronized int answered() {
    return answered;
  }

  long count() {
    return count;
  }

  /** The number of accounts whose newest answer was cut short, and awaits a background solve. */
  synchronized int unproved() {
    return unproved.cardinality();
  }
}
