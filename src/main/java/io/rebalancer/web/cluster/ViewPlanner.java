package io.rebalancer.web.cluster;

import io.micronaut.context.annotation.Context;
import io.micronaut.scheduling.annotation.Scheduled;
import io.rebalancer.model.Status;
import io.rebalancer.record.InstanceCensus;
import io.rebalancer.stream.StreamsRuntime;
import io.rebalancer.web.view.ClusterView;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides which books this instance keeps a view of: those that it runs, or all of them while it
 * cannot reach some other instance. It drops a view only once the book's new owner serves it, so a
 * book that moves between running instances can be read throughout.
 */
@Context
public final class ViewPlanner implements InstanceCensus {
  private static final Logger LOG = LoggerFactory.getLogger(ViewPlanner.class);
  private static final int TICKS_BETWEEN_PROBES = 10;

  private final ClusterView view;
  private final StreamsRuntime runtime;
  private final PeerClient client;
  private final PeerDirectory directory;
  private final Map<Peer, CompletableFuture<?>> probes = new HashMap<>();
  private final Map<Integer, Map<Status, Integer>> lastCounts = new ConcurrentHashMap<>();
  private volatile int unserved;
  private volatile boolean hasServedAll;
  private boolean keepsAll;
  private long ticks;

  ViewPlanner(ClusterView view, StreamsRuntime runtime, PeerClient client, PeerKeys keys) {
    this.view = view;
    this.runtime = runtime;
    this.client = client;
    directory = new PeerDirectory(keys.nonce());
    view.onInstanceReport(directory::add);
  }

  @Scheduled(fixedDelay = "100ms")
  synchronized void plan() {
    if (!view.isCurrent()) {
      return;
    }
    if (unserved > 0 || ticks++ % TICKS_BETWEEN_PROBES == 0) {
      probePeers();
    }
    noteObstacle(directory.obstacle());
    ViewStatus own = ViewStatus.of(runtime.assignedBooks(), view.books());
    Set<Integer> wanted = new HashSet<>(own.assigned());
    int missing = 0;
    for (int book = 0; book < runtime.books(); book++) {
      Peer holder = directory.holderOf(book);
      ViewStatus other = holder == null ? ViewStatus.NONE : holder.status();
      if (keepsAll || (own.serves(book) && !other.runsAndServes(book))) {
        wanted.add(book);
      }
      Map<Status, Integer> counts = (own.serves(book) ? own : other).loaded().get(book);
      if (counts == null) {
        missing++;
      } else {
        lastCounts.put(book, counts);
      }
    }
    view.books().want(wanted);
    unserved = missing;
    if (missing == 0) {
      hasServedAll = true;
    }
  }

  private void probePeers() {
    probes.values().removeIf(CompletableFuture::isDone);
    for (Peer peer : directory.peers()) {
      if (!probes.containsKey(peer)) {
        probes.put(peer, probe(peer));
      }
    }
  }

  private CompletableFuture<?> probe(Peer peer) {
    return client
        .probe(peer)
        .whenComplete(
            (status, failure) -> {
              if (failure == null) {
                peer.reached(status);
              } else {
                peer.failed(PeerClient.cause(failure));
              }
            });
  }

  private void noteObstacle(@Nullable String obstacle) {
    if (obstacle != null && !keepsAll) {
      LOG.warn("This instance keeps a view of every investor, since {}.", obstacle);
    } else if (obstacle == null && keepsAll) {
      LOG.info("This instance goes back to a view of its own investors.");
    }
    keepsAll = obstacle != null;
  }

  @Override
  public boolean hasOtherInstances() {
    return directory.hasRunningPeer();
  }

  @Nullable Peer holderOf(int book) {
    return directory.holderOf(book);
  }

  /**
   * Whether this instance serves its own books, and has once found a holder for every other. A
   * later loss of another instance does not count: that would take all out of a load balancer.
   */
  public boolean isReady() {
    return hasServedAll
        && view.isCurrent()
        && view.books().loaded().keySet().containsAll(runtime.assignedBooks());
  }

  /** The number of books that neither this instance nor one within its reach serves. */
  public int unservedBooks() {
    return unserved;
  }

  /** The whole service's investors with a status. A book that nobody serves counts as it was. */
  public int lastKnownCount(Status status) {
    return lastCounts.values().stream().mapToInt(counts -> counts.getOrDefault(status, 0)).sum();
  }
}
