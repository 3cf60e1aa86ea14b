package io.rebalancer.web.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutputLayoutTest {
  @ParameterizedTest
  @CsvSource({"12, 12, 1", "12, 24, 2", "12, 4, 1", "12, 18, 3", "12, 7, 7", "1, 5, 5"})
  void shouldReadEveryPartitionThatABookWritesToAndNoMore(int books, int partitions, int read) {
    OutputLayout layout = OutputLayout.of(books, partitions, partitions);
    for (int i = 0; i < 500; i++) {
      String id = "investor-" + i;
      int written = OutputLayout.partitionOf(id.getBytes(UTF_8), partitions);

      assertThat(layout.partitionsOf(Set.of(OutputLayout.bookOf(id, books)), "out", partitions))
          .hasSize(read)
          .contains(new TopicPartition("out", written));
    }
  }
}
