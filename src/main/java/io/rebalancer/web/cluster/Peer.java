package io.rebalancer.web.cluster;

import org.jspecify.annotations.Nullable;

/** Another instance, and what the probes of it have found. */
final class Peer {
  private static final int STRIKES_IF_NEVER_REACHED = 2;

  /** More, since a pause of the peer should not make this instance load every book. */
  private static final int STRIKES_IF_ONCE_REACHED = 8;

  private final Announcement announcement;
  private ViewStatus status = ViewStatus.NONE;
  private String failure = "";
  private long lastHeard;
  private boolean heardSinceFailure;
  private int strikesLeft = STRIKES_IF_NEVER_REACHED;

  Peer(Announcement announcement) {
    this.announcement = announcement;
  }

  Announcement announcement() {
    return announcement;
  }

  synchronized void heard(long round) {
    lastHeard = round;
    heardSinceFailure = true;
  }

  synchronized long lastHeard() {
    return lastHeard;
  }

  synchronized void reached(ViewStatus answer) {
    status = answer;
    strikesLeft = STRIKES_IF_ONCE_REACHED;
  }

  /** A failure counts only if the peer has shown since the last one that it is alive. */
  synchronized void failed(String cause) {
    status = ViewStatus.NONE;
    failure = cause;
    if (heardSinceFailure) {
      strikesLeft--;
    }
    heardSinceFailure = false;
  }

  /** What the last probe found: nothing, if it failed. */
  synchronized ViewStatus status() {
    return status;
  }

  /** Why the peer cannot be reached although it is alive, or null if it can be, or has died. */
  synchronized @Nullable String outOfReach() {
    return strikesLeft <= 0 ? failure : null;
  }
}
