package io.rebalancer.book.investor;

import io.rebalancer.book.state.HeapQuota;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Decides which of a book's investors keep their details in the heap.
 *
 * <p>The few that were last loaded or changed always do. Each then stays if the {@link HeapQuota}
 * has room, and never displaces another: ticks visit the investors in a cycle, so evicting the
 * least recently used would evict each just before its turn.
 */
final class InvestorCache {
  /** This many entries or lots take a millisecond to load, so they stay if there is room. */
  static final int LONG_JOURNAL = 200;

  /** A journal of this many is never unloaded, since a load cannot be paused as a replay can. */
  static final int HUGE_JOURNAL = 1_000;

  private final Set<Investor> recent = new LinkedHashSet<>();
  private final InvestorLoader loader;
  private final HeapQuota quota;
  private final int maxRecent;
  private long chargedBytes;

  InvestorCache(InvestorLoader loader, InvestorStorage storage) {
    this.loader = loader;
    quota = storage.quota();
    maxRecent = storage.recentInvestors();
  }

  InvestorLoader loader() {
    return loader;
  }

  /** Notes that an investor's details have been loaded, or may have changed in size. */
  void touch(Investor investor) {
    remove(investor);
    recent.add(investor);
  }

  void remove(Investor investor) {
    recent.remove(investor);
    charge(investor, 0);
  }

  /** Keeps or unloads each investor who is no longer recent. */
  void trim() {
    while (recent.size() > maxRecent) {
      Iterator<Investor> oldest = recent.iterator();
      Investor investor = oldest.next();
      oldest.remove();
      long bytes = investor.estimatedBytes();
      boolean stays = investor.isSubscribed() && quota.hasRoomFor(bytes);
      if (stays || !investor.tryUnload()) {
        charge(investor, bytes);
      }
    }
  }

  private void charge(Investor investor, long bytes) {
    long change = bytes - investor.chargedBytes();
    if (change != 0) {
      investor.setChargedBytes(bytes);
      chargedBytes += change;
      quota.charge(change);
    }
  }

  /** Gives the book's part of the quota back. */
  void close() {
    quota.charge(-chargedBytes);
    chargedBytes = 0;
  }
}
