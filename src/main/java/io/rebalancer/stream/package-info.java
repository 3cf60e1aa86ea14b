/** Runs the book on Kafka Streams: settings, topics, the topology and the embedded broker. */
@NullMarked
package io.rebalancer.stream;

import org.jspecify.annotations.NullMarked;
