package io.rebalancer.web.cluster;

import java.net.URI;

/**
 * A value of the instances topic: where an instance can be reached. Release 1 takes it for a load
 * report of no duration, and ignores it.
 *
 * @param nonce a random text that is new at each start: see {@link PeerKeys}
 */
record Announcement(URI url, String nonce) {
  /** The start of the record's key, which tells it from a load report. */
  static final String KEY_PREFIX = "address/";
}
