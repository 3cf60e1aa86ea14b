package io.rebalancer.web.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/**
 * Some of a model's followers, in the order of their ids' hashes. So any first part of the list is
 * a fair sample too, and the samples of several instances merge into one.
 *
 * @param total how many there are in all
 */
public record FollowerSample(long total, List<String> investorIds) {
  static FollowerSample of(long total, Stream<String> investorIds, int limit) {
    return new FollowerSample(
        total,
        investorIds
            .map(id -> Map.entry(Utils.murmur2(id.getBytes(UTF_8)), id))
            .sorted(Map.Entry.comparingByKey())
            .limit(limit)
            .map(Map.Entry::getValue)
            .toList());
  }
}
