package io.rebalancer.web.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;

/**
 * Which partitions of the allocations and accounts topics hold a book's records. Books and
 * partitions are both the id's hash modulo their number. So if {@code lanes} divides all three
 * numbers, book b has records only in the partitions p with p = b modulo {@code lanes}. With equal
 * numbers a lane is one book and one partition. With one lane, any partition may hold any book.
 */
public record OutputLayout(int books, int lanes) {

  /** The layout of topics that have always had these numbers of partitions. */
  static OutputLayout of(int books, int allocationPartitions, int accountPartitions) {
    return new OutputLayout(
        books,
        ArithmeticUtils.gcd(books, ArithmeticUtils.gcd(allocationPartitions, accountPartitions)));
  }

  public static int bookOf(String investorId, int books) {
    return partitionOf(investorId.getBytes(UTF_8), books);
  }

  /** The partition that Kafka's default partitioner gives a key. */
  static int partitionOf(byte[] key, int partitions) {
    return Utils.toPositive(Utils.murmur2(key)) % partitions;
  }

  OutputLayout inOneLane() {
    return new OutputLayout(books, 1);
  }

  int laneOf(int bookOrPartition) {
    return bookOrPartition % lanes;
  }

  List<TopicPartition> partitionsOf(Collection<Integer> someBooks, String topic, int partitions) {
    List<Integer> wanted = someBooks.stream().map(this::laneOf).distinct().toList();
    return IntStream.range(0, partitions)
        .filter(partition -> wanted.contains(laneOf(partition)))
        .mapToObj(partition -> new TopicPartition(topic, partition))
        .toList();
  }
}
