package io.rebalancer.book.order;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.order.Proposal.ProposalBasis;
import io.rebalancer.model.Guards;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The allocations that each investor's trader may approve. Ticks publish new ones while a person
 * reads the last, so several are kept, in the store.
 */
final class Proposals {
  static final int MOST_KEPT = 100;

  /** One investor's proposals, which all have the same basis. */
  private static final class ProposalList {
    private final NavigableMap<Long, Long> timesBySequence = new TreeMap<>();
    private @Nullable ProposalBasis basis;
    private long withdrawnUpTo;
    private String whyWithdrawn = "";
  }

  private final Map<String, ProposalList> byInvestor = new HashMap<>();
  private final StoredEntries store;

  Proposals(StoredEntries store) {
    this.store = store;
  }

  void restore(Proposal proposal) {
    store.restore(proposal);
    index(proposal);
  }

  private ProposalList index(Proposal proposal) {
    ProposalList list =
        byInvestor.computeIfAbsent(proposal.allocation().investorId(), id -> new ProposalList());
    list.timesBySequence.put(proposal.sequence(), proposal.publishedAt());
    list.basis = proposal.basis();
    return list;
  }

  /**
   * Adds a proposal with the basis of those that are kept, and drops any that are too old or too
   * many.
   */
  void add(Proposal proposal, Guards guards) {
    store.put(proposal);
    ProposalList list = index(proposal);
    String investorId = proposal.allocation().investorId();
    while (list.timesBySequence.size() > MOST_KEPT) {
      dropOldest(investorId, list, "it is older than the last " + MOST_KEPT + " with trades");
    }
    String tooOld;
    while ((tooOld =
            OrderGuards.ageFault(
                list.timesBySequence.firstEntry().getValue(), guards, proposal.publishedAt()))
        != null) {
      dropOldest(investorId, list, tooOld);
    }
  }

  private void dropOldest(String investorId, ProposalList list, String why) {
    list.withdrawnUpTo = list.timesBySequence.pollFirstEntry().getKey();
    list.whyWithdrawn = why;
    store.delete(Proposal.key(list.withdrawnUpTo, investorId));
  }

  void withdrawAll(String investorId, String why) {
    ProposalList list = byInvestor.get(investorId);
    while (list != null && !list.timesBySequence.isEmpty()) {
      dropOldest(investorId, list, why);
    }
  }

  /** Withdraws the investor's proposals if their basis is no longer the current one. */
  void withdrawIfOutdated(String investorId, Supplier<ProposalBasis> current) {
    if (newestSequence(investorId) > 0) {
      String change =
          requireNonNull(requireNonNull(byInvestor.get(investorId)).basis).changeTo(current.get());
      if (change != null) {
        withdrawAll(investorId, change);
      }
    }
  }

  /** Returns 0 if the investor has none. */
  long newestSequence(String investorId) {
    ProposalList list = byInvestor.get(investorId);
    return list == null || list.timesBySequence.isEmpty() ? 0 : list.timesBySequence.lastKey();
  }

  @Nullable Proposal find(String investorId, long sequence) {
    ProposalList list = byInvestor.get(investorId);
    return list != null && list.timesBySequence.containsKey(sequence)
        ? (Proposal) store.get(Proposal.key(sequence, investorId))
        : null;
  }

  /** Why an allocation was withdrawn, or null if that is not known. */
  @Nullable String whyWithdrawn(String investorId, long sequence) {
    ProposalList list = byInvestor.get(investorId);
    return list != null && sequence <= list.withdrawnUpTo ? list.whyWithdrawn : null;
  }
}
