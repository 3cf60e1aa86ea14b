package io.rebalancer.record;

/**
 * The next entry that the database needs.
 *
 * @param topic empty, like its id, in a new database
 */
record FeedPosition(String topic, String topicId, long offset) {
  FeedPosition at(long otherOffset) {
    return new FeedPosition(topic, topicId, otherOffset);
  }
}
