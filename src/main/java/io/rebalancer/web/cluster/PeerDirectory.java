package io.rebalancer.web.cluster;

import io.rebalancer.web.http.Json;
import io.rebalancer.web.view.LoadReport;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The other instances, as the instances topic tells of them. Time is counted in rounds: the
 * announcements of this instance that have come back to it. So while the broker is down nobody is
 * forgotten, and reads go on.
 */
final class PeerDirectory {
  private static final int SILENT_ROUNDS = 10;

  private final String ownNonce;
  private final Map<String, Peer> byNonce = new HashMap<>();
  private long round;
  private long releaseOneUntil;

  PeerDirectory(String ownNonce) {
    this.ownNonce = ownNonce;
  }

  /** Applies a record of the instances topic. */
  synchronized void add(String key, byte[] value) {
    if (!key.startsWith(Announcement.KEY_PREFIX)) {
      if (Json.read(value, LoadReport.class).version() < LoadReport.FIRST_WITH_QUERIES) {
        releaseOneUntil = round + SILENT_ROUNDS;
      }
      return;
    }
    Announcement announcement = Json.read(value, Announcement.class);
    if (announcement.nonce().equals(ownNonce)) {
      round++;
      byNonce.values().removeIf(peer -> round - peer.lastHeard() >= SILENT_ROUNDS);
    } else {
      byNonce.computeIfAbsent(announcement.nonce(), nonce -> new Peer(announcement)).heard(round);
    }
  }

  /**
   * Returns true if another instance has written since this one first did. What came before may be
   * from this instance's own earlier run.
   */
  synchronized boolean hasRunningPeer() {
    return (releaseOneUntil > SILENT_ROUNDS && round < releaseOneUntil)
        || byNonce.values().stream().anyMatch(peer -> peer.lastHeard() > 0);
  }

  synchronized List<Peer> peers() {
    return List.copyOf(byNonce.values());
  }

  /**
   * The peer to ask about a book, or null if none serves it. The one that runs the book is
   * preferred, since any other is about to drop its view.
   */
  synchronized @Nullable Peer holderOf(int book) {
    return byNonce.values().stream()
        .filter(peer -> peer.status().serves(book))
        .max(
            Comparator.comparing((Peer peer) -> peer.status().runsAndServes(book))
                .thenComparing(Peer::lastHeard))
        .orElse(null);
  }

  /** Why this instance cannot rely on the others for their books, or null if it can. */
  synchronized @Nullable String obstacle() {
    if (round < releaseOneUntil) {
      return "an instance of an earlier release is running";
    }
    return byNonce.values().stream()
        .map(Peer::outOfReach)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }
}
